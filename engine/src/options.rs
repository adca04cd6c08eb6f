//! The command-line options that both apps share.
