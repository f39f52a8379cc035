//! `orbitgate completions`

use clap::CommandFactory;
use clap_complete::Shell;

use crate::Cli;
use crate::console::print;
use crate::error::Result;

const AFTER_HELP: &str = "\
To load them in every new shell:
  bash   echo 'source <(orbitgate completions bash)' >> ~/.bashrc
  zsh    echo 'source <(orbitgate completions zsh)' >> ~/.zshrc
  fish   orbitgate completions fish > ~/.config/fish/completions/orbitgate.fish";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    /// The shell
    shell: Shell,
}

pub fn run(args: &Args) -> Result {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "orbitgate", &mut script);
    print(String::from_utf8_lossy(&script).trim_end())
}
