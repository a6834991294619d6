//! Prints what the native engine makes of the listing on standard input, after each stage that changes it.

use std::error::Error;
use std::io::{self, Write};

use pcode_vm::{Config, listing, native_stages};

fn main() -> Result<(), Box<dyn Error>> {
    let text = io::read_to_string(io::stdin())?;
    let Ok(listing) = listing::load(&text) else { return Err("the input is not a valid listing".into()) };
    let mut shown = String::new();
    for stage in native_stages(&listing.program, &Config::default())? {
        if stage.code != shown {
            writeln!(io::stdout(), "== the procedure at {}, after {}\n{}", stage.procedure, stage.name, stage.code)?;
            shown = stage.code;
        }
    }
    Ok(())
}
