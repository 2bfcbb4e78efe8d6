//! The files that a command line names. Each is checked before any work depends on it.

use std::fs::File;
use std::io;
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use super::Exit;
use crate::engine::tools::os_message;

/// Checks that each name is a file, as it stands or with `.pl` added.
pub fn require_files(files: &[String], status: Exit) -> Result<(), Exit> {
    for file in files.iter().filter(|file| !Path::new(&format!("{file}.pl")).is_file()) {
        let problem = match std::fs::metadata(file) {
            Ok(metadata) if metadata.is_dir() => "Is a directory".to_owned(),
            Ok(_) => continue,
            Err(error) => os_message(&error),
        };
        return Err(status.because(format_args!("cannot load {file}: {problem}")));
    }
    Ok(())
}

pub fn create(path: &Path) -> Result<File, Exit> {
    File::create(path).map_err(|error| cannot_write(path, &error))
}

pub fn cannot_write(path: &Path, error: &io::Error) -> Exit {
    Exit::ERROR.because(format_args!("cannot write {}: {}", path.display(), os_message(error)))
}

/// Refuses an output file that is one of the program's, under whatever name.
pub fn spare_sources(files: &[String], output: Option<&Path>) -> Result<(), Exit> {
    let identity =
        |path: &Path| path.metadata().ok().filter(|file| file.is_file()).map(|file| (file.dev(), file.ino()));
    let Some((output, target)) = output.zip(output.and_then(identity)) else { return Ok(()) };
    let mut sources = files.iter().flat_map(|file| [file.clone(), format!("{file}.pl")]);
    if sources.any(|file| identity(Path::new(&file)) == Some(target)) {
        return Err(Exit::ERROR.because(format_args!("will not overwrite the program {}", output.display())));
    }
    Ok(())
}
