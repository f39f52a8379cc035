//! The program, driven as a user drives it. One module for each command, and a few for what they share.

mod beacon;
mod ber;
mod cache;
mod completions;
mod decode;
mod doctor;
mod dumps;
mod evidence;
mod examples;
mod generate;
mod init;
mod list;
mod manual;
mod merge;
mod mission;
mod outputs;
mod released;
mod run;
mod sandbox;
mod saved_files;
mod schedule;
mod schema;
mod synth;
mod tools;
mod verify;
