//! The file of `-o`. The output goes to a temporary file beside it, which replaces it at the end.

use std::fs::{self, File, Permissions};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::at;

/// How many symbolic links are followed, which is as many as Linux follows.
const MAX_LINKS: usize = 40;

pub struct OutputFile {
    pub file: File,
    /// What the user should know once the file is replaced.
    warning: Option<String>,
    /// The mode of the file that is replaced. Writing may clear its set-user-ID and set-group-ID
    /// bits, so it is set again at the end.
    permissions: Option<Permissions>,
    /// The temporary path and the final one. It is `None` for a device, a pipe or a descriptor.
    pending: Option<(PathBuf, PathBuf)>,
}

/// `path`, and then the target of each symbolic link that it leads through. The last may be new.
fn link_chain(path: &Path) -> impl Iterator<Item = PathBuf> {
    let target = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), target).take(MAX_LINKS + 1)
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Whether `path` names an open file descriptor, as `/dev/stdout` and `/dev/fd/1` do.
fn is_descriptor(path: &Path) -> bool {
    let lists_descriptors = |folder: PathBuf| {
        folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd")
    };
    ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|start| path.starts_with(start))
        || folder_of(path).canonicalize().is_ok_and(lists_descriptors)
}

/// Creates a file in the folder of `place`. `is_private` keeps others from opening it.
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
        // Opening the file changes nothing yet, and fails if it may not be written.
        let old = match File::options().append(true).open(path) {
            Ok(file)
                if !file.metadata()?.is_file()
                    || link_chain(path).any(|link| is_descriptor(&link)) =>
            {
                return Ok(OutputFile { file, warning: None, permissions: None, pending: None });
            }
            Ok(file) => Some(file),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        // The target is replaced, so that a symbolic link stays one.
        let place = link_chain(path).last().unwrap_or_default();
        let folder = folder_of(&place);
        let failure = format!("cannot create a temporary file in the folder {}", folder.display());
        let (file, temporary) = create_beside(&place, old.is_some()).map_err(at(&failure))?;
        let mut output = OutputFile {
            file,
            warning: None,
            permissions: None,
            pending: Some((temporary, place.clone())),
        };
        let is_replacement = old.is_some();
        output.warning = match old {
            #[cfg(unix)]
            Some(old) => super::access::copy(&old, &output.file, &place, folder)?,
            #[cfg(not(unix))]
            Some(old) => {
                output.file.set_permissions(old.metadata()?.permissions()).map(|()| None)?
            }
            None => None,
        };
        if is_replacement {
            output.permissions = Some(output.file.metadata()?.permissions());
        }
        Ok(output)
    }

    /// Puts the file in its place, and returns any warning. Without this, dropping removes it.
    pub fn keep(mut self) -> io::Result<Option<String>> {
        if let Some((temporary, place)) = &self.pending {
            if let Some(permissions) = self.permissions.take() {
                self.file.set_permissions(permissions)?;
            }
            self.file.sync_all()?;
            fs::rename(temporary, place)?;
        }
        self.pending = None;
        Ok(self.warning.take())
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
