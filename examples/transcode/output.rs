//! The file of `-o`. It is written beside its place, and moved there only when it is whole.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

/// These name a descriptor that is already open, whatever is behind it.
const DESCRIPTORS: [&str; 4] = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc/self/fd"];

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

pub struct OutputFile {
    pub file: File,
    /// The temporary file and its final place. `None` for a device or a pipe.
    pending: Option<(PathBuf, PathBuf)>,
}

/// Where `path` leads, so that a symbolic link stays one, even if its target is new.
fn follow_links(path: &Path) -> PathBuf {
    let target = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    let chain = std::iter::successors(Some(path.to_owned()), target);
    chain.take(MOST_LINKS + 1).last().unwrap_or_default()
}

/// A new file in the folder of `place`. `is_private` keeps others from opening it.
fn create_beside(place: &Path, is_private: bool) -> io::Result<(File, PathBuf)> {
    let mut options = File::options();
    options.write(true).create_new(true);
    if is_private {
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    }
    let mut attempt = 0;
    loop {
        let path = place.with_file_name(format!(".transcode-{}-{attempt}", std::process::id()));
        match options.open(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => attempt += 1,
            result => return Ok((result?, path)),
        }
    }
}

impl OutputFile {
    pub fn open(path: &Path) -> io::Result<OutputFile> {
        // Opening it changes nothing yet, and refuses a file that may not be written.
        let old = match File::options().append(true).open(path) {
            Ok(file)
                if !file.metadata()?.is_file()
                    || DESCRIPTORS.iter().any(|start| path.starts_with(start)) =>
            {
                return Ok(OutputFile { file, pending: None });
            }
            Ok(file) => Some(file.metadata()?),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let place = follow_links(path);
        let (file, temporary) = create_beside(&place, old.is_some())?;
        let output = OutputFile { file, pending: Some((temporary, place)) };
        if let Some(old) = old {
            #[cfg(unix)]
            {
                use std::os::unix::fs::{MetadataExt, fchown};
                // Only root may give a file away, and only a member may give it to a group.
                let _ = fchown(&output.file, None, Some(old.gid()));
                let _ = fchown(&output.file, Some(old.uid()), None);
            }
            output.file.set_permissions(old.permissions())?;
        }
        Ok(output)
    }

    /// Puts the file in its place. Without this, dropping removes it.
    pub fn keep(mut self) -> io::Result<()> {
        if let Some((temporary, place)) = &self.pending {
            self.file.sync_all()?;
            fs::rename(temporary, place)?;
        }
        self.pending = None;
        Ok(())
    }
}

impl Drop for OutputFile {
    fn drop(&mut self) {
        if let Some((temporary, _)) = &self.pending {
            // The error that led here is the one to report.
            let _ = fs::remove_file(temporary);
        }
    }
}
