//! `highwater list`

use std::path::PathBuf;

use crate::{Failure, files};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Class files, jars and folders of classes.
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
}

pub(crate) fn command(arguments: &Arguments) -> Result<String, Failure> {
    Ok(files::open_all(&arguments.paths)?.text)
}
