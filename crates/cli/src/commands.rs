//! From the command line to a command, and from its outcome to the exit status.

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use serde_json::json;

use crate::args::{CheckArgs, Cli, Command, DecodeArgs, EncodeArgs, RawArgs};
use crate::error::{Error, Result, Status};
use crate::shards::{self, Encoding, Health, Report, Sources};
use crate::terminal::{counted, note, print, print_json, warn_on_stderr};
use crate::{demo, disk, problems};

/// Runs the process's command line.
pub fn main() -> ExitCode {
    let status = run(Cli::parse()).unwrap_or_else(|error| {
        note(&error);
        error.status()
    });
    ExitCode::from(status as u8)
}

fn run(Cli { command, threads }: Cli) -> Result<Status> {
    if let Some(threads) = threads {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.get().into()).build_global();
        pool.map_err(|error| Error::Refused(format!("cannot start {threads} threads: {error}")))?;
    }
    disk::clean_up_on_signals()?;
    match command {
        Command::Encode(args) => encode(&args)?,
        Command::Decode(args) => decode(&args)?,
        Command::Verify(args) => return check(&args, shards::verify),
        Command::Repair(args) => return check(&args, shards::repair),
        Command::ListDecode(args) => return problems::list_decode(&args),
        Command::Demo { file } => demo::run(file)?,
        Command::Completions { shell } => {
            // The generator panics if it cannot write, so it does not get the pipe.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "rscode", &mut script);
            print(String::from_utf8_lossy(script.trim_ascii_end()))?;
        }
    }
    Ok(Status::Success)
}

fn encode(args: &EncodeArgs) -> Result<()> {
    let &EncodeArgs { ref file, data, parity, ref out, layout, .. } = args;
    let (encoding, existing) = (Encoding { layout, data, parity }, args.overwrite.existing());
    let summary = if args.raw {
        let size = shards::encode_raw(file, encoding, out, existing)?;
        format!(
            "decode them with --raw --data {data} --parity {parity} --layout {layout} --size {size}"
        )
    } else {
        let set = shards::encode(file, encoding, out, existing)?.set;
        format!("set {}, {} each", set.id, counted(set.shard_len(), "byte"))
    };
    note(format_args!("wrote {data}+{parity} shards to {}; {summary}", out.display()));
    Ok(())
}

fn decode(args: &DecodeArgs) -> Result<()> {
    let existing = args.overwrite.existing();
    match args.raw {
        Some(RawArgs { data, parity, layout, size, .. }) => {
            let encoding = Encoding { layout, data, parity };
            shards::decode_raw(&args.sources.paths, encoding, size, &args.out, existing)
        }
        None => shards::decode(&args.sources, &args.out, existing, warn_on_stderr),
    }
}

fn check(args: &CheckArgs, command: fn(&Sources) -> Result<Report>) -> Result<Status> {
    let report = match command(&args.sources) {
        Err(error) if args.json => {
            let status = if error.status() == Status::Negative { "unrecoverable" } else { "error" };
            print_json(&json!({"status": status, "cause": error.to_string()}))?;
            return Err(error);
        }
        outcome => outcome?,
    };
    if args.json { print_json(&report) } else { print(&report) }?;
    Ok(match report.status {
        Health::Intact | Health::Repaired => Status::Success,
        Health::Damaged | Health::Unrecoverable => Status::Negative,
    })
}
