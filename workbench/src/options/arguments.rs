//! The program's arguments, parsed so that an error cannot act on the terminal.

use std::env;

use proxima_engine::report::escape;

/// As [`clap::Parser::parse`]. That quotes a bad argument as it is, so the error comes from its escaped form.
pub fn parse_arguments<P: clap::Parser>() -> P {
    P::try_parse().unwrap_or_else(|error| {
        let escaped = env::args_os().map(|argument| match argument.to_string_lossy() {
            text if escape(&text) != text => escape(&text).into_owned().into(),
            _ => argument.clone(),
        });
        P::try_parse_from(escaped).err().unwrap_or(error).exit()
    })
}
