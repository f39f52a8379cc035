//! The golden models against outside answers, and against their own contract.

mod beacon;
mod beacon_answers;
mod beacon_timer;
mod checksum;
mod continuity;
mod convolutional;
mod crc;
mod decoders;
mod downlink;
mod edac;
mod extraction;
mod flight_manager;
mod framer;
mod frames;
mod fuzz;
mod known_answers;
mod layout;
mod libfec;
mod merge;
mod merge_alignment;
#[path = "../peer/mod.rs"]
mod peer;
mod randomiser;
mod receiver;
mod rs_encoder;
mod scheduler;
mod serialiser;
#[path = "../stations/mod.rs"]
mod stations;
mod streaming;
mod support;
mod turbo_encoder;
