//! Gives a new file the owner, the permissions and the extended attributes of the one it replaces.
//!
//! Nobody may be able to read the new file who could not read the old one, even for a moment. So
//! the new file starts private, and gets its mode last.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File, Permissions};
use std::io::{self, ErrorKind};
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::Path;

use xattr::FileExt;

use super::at;

const SET_USER_ID: u32 = 0o4000;
const SET_GROUP_ID: u32 = 0o2000;
const STICKY: u32 = 0o1000;
const GROUP: u32 = 0o070;
const OTHERS: u32 = 0o007;

/// The attribute in which Linux keeps a file's access control list (ACL).
const ACL: &str = "system.posix_acl_access";

/// These attributes vouch for the old contents, so they do not apply to the new ones.
const CONTENT_ATTRIBUTES: [&str; 3] = ["security.capability", "security.evm", "security.ima"];

fn denied(cause: &str) -> io::Error {
    let advice = "write to another file, or redirect standard output";
    io::Error::new(ErrorKind::PermissionDenied, format!("{cause}; {advice}"))
}

/// Whether the attribute is an ACL. Those of NFS have other names than `ACL`.
fn is_acl(name: &OsStr) -> bool {
    name.to_str().is_some_and(|name| name.starts_with("system.") && name.contains("acl"))
}

fn attribute_names(file: &File) -> io::Result<Vec<OsString>> {
    match file.list_xattr() {
        Err(error) if error.kind() == ErrorKind::Unsupported => Ok(Vec::new()),
        names => Ok(names.map_err(at("cannot list its extended attributes"))?.collect()),
    }
}

fn copy_attributes(mut names: Vec<OsString>, old: &File, new: &File) -> io::Result<()> {
    // The new file may have inherited an ACL from its folder.
    if attribute_names(new)?.iter().any(|name| name == ACL) {
        new.remove_xattr(ACL).map_err(at("cannot remove the folder's default ACL"))?;
    }
    names.retain(|name| !CONTENT_ATTRIBUTES.iter().any(|skipped| name == skipped));
    // The ACL goes last, because it may take away the right to set the others.
    names.sort_by_key(|name| is_acl(name));
    for name in names {
        let copy = || match old.get_xattr(&name)? {
            Some(value) if new.get_xattr(&name)?.as_ref() != Some(&value) => {
                new.set_xattr(&name, &value)
            }
            _ => Ok(()),
        };
        copy().map_err(at(&format!("cannot keep the extended attribute {}", name.display())))?;
    }
    Ok(())
}

/// Prepares `new` to replace `old`, which is the file at `path` in `folder`.
///
/// It fails if the replacement would be rejected later, or would let more people read the file.
/// It returns a warning if some people lose their access.
pub fn copy(old: &File, new: &File, path: &Path, folder: &Path) -> io::Result<Option<String>> {
    let (before, user) = (old.metadata()?, new.metadata()?.uid());
    // Only root may give a file away, and only a member may give it to a group. The metadata
    // shows what worked.
    let _ = fchown(new, None, Some(before.gid()));
    let _ = fchown(new, Some(before.uid()), None);
    let (after, names) = (new.metadata()?, attribute_names(old)?);

    let (mut mode, mut warning) = (before.mode(), None);
    if after.uid() != before.uid() {
        let parent = fs::metadata(folder)?;
        if parent.mode() & STICKY != 0 && parent.uid() != user {
            let folder = folder.display();
            return Err(denied(&format!(
                "cannot replace another user's file in the sticky folder {folder}"
            )));
        }
        if File::open(path).is_err() {
            return Err(denied("cannot keep the owner of a file that you may not read"));
        }
        mode &= !SET_USER_ID;
    }
    if after.gid() != before.gid() {
        if names.iter().any(|name| is_acl(name)) {
            return Err(denied("cannot keep the group, on which the file's ACL depends"));
        }
        // The members of the old group now count as others, and must gain nothing by that.
        let denied_to_group = !(mode >> 3) & OTHERS;
        mode &= !(SET_GROUP_ID | GROUP | denied_to_group);
        warning = (mode != before.mode())
            .then(|| format!("cannot keep group {}, so its access is dropped", before.gid()));
    }
    copy_attributes(names, old, new)?;
    new.set_permissions(Permissions::from_mode(mode))?;
    Ok(warning)
}
