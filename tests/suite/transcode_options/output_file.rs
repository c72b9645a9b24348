//! Who may read the file of `transcode -o`, and which files it cannot replace.

use std::fs::{self, File, Permissions};
use std::os::fd::AsRawFd;
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::path::Path;

use super::run;
use crate::examples::transcode;

const ACL: &str = "system.posix_acl_access";

/// An ACL in the form that Linux stores: the owner may read and write, and only `user` may read too.
fn acl_for(user: u32) -> Vec<u8> {
    // The tags are the owner, a named user, the group, the mask and others.
    let entries: [(u16, u16, u32); 5] =
        [(0x01, 6, !0), (0x02, 4, user), (0x04, 0, !0), (0x10, 4, !0), (0x20, 0, !0)];
    let entries = entries.map(|(tag, bits, id)| {
        [&tag.to_le_bytes()[..], &bits.to_le_bytes(), &id.to_le_bytes()].concat()
    });
    [&2_u32.to_le_bytes()[..], &entries.concat()].concat()
}

fn set_mode(path: &Path, mode: u32) {
    fs::set_permissions(path, Permissions::from_mode(mode)).unwrap();
}

fn mode(path: &Path) -> u32 {
    fs::metadata(path).unwrap().mode() & 0o7777
}

/// A folder with one file. It is not in `/tmp`, which may have no extended attributes.
fn old_file() -> (tempfile::TempDir, std::path::PathBuf) {
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let path = folder.path().join("file");
    fs::write(&path, "old").unwrap();
    (folder, path)
}

fn write_new(path: &Path) {
    assert_eq!(run(&format!("-o|{}", path.display()), b"new"), (0, Vec::new(), String::new()));
}

#[test]
fn the_acl_and_the_extended_attributes_are_kept() {
    let (_folder, path) = old_file();
    xattr::set(&path, "user.origin", b"tape 7").unwrap();
    xattr::set(&path, ACL, &acl_for(12)).unwrap();
    write_new(&path);
    assert_eq!((fs::read(&path).unwrap(), mode(&path)), (b"new".into(), 0o640));
    assert_eq!(xattr::get(&path, ACL).unwrap(), Some(acl_for(12)));
    assert_eq!(xattr::get(&path, "user.origin").unwrap(), Some(b"tape 7".into()));
}

#[test]
fn the_default_acl_of_the_folder_is_not_inherited() {
    let (folder, path) = old_file();
    set_mode(&path, 0o640);
    xattr::set(&folder, "system.posix_acl_default", &acl_for(12)).unwrap();
    write_new(&path);
    assert_eq!((xattr::get(&path, ACL).unwrap(), mode(&path)), (None, 0o640));
}

#[test]
fn a_link_to_an_open_descriptor_appends() {
    let (folder, path) = old_file();
    let open = File::options().append(true).open(&path).unwrap();
    let [link, descriptors] = ["link", "descriptors"].map(|name| folder.path().join(name));
    symlink(format!("/dev/fd/{}", open.as_raw_fd()), &link).unwrap();
    symlink("/dev/fd", &descriptors).unwrap();
    write_new(&link);
    write_new(&descriptors.join(open.as_raw_fd().to_string()));
    assert_eq!(fs::read(&path).unwrap(), b"oldnewnew");
}

#[test]
fn an_input_that_is_also_the_output_is_rejected_before_anything_is_written() {
    let (folder, path) = old_file();
    let [link, other] = ["link", "other"].map(|name| folder.path().join(name));
    fs::hard_link(&path, &link).unwrap();
    fs::write(&other, "other").unwrap();
    let status = |stream: &Path, args: &[&Path]| {
        let [stdin, stdout] = [(); 2].map(|()| fs::metadata(stream).ok());
        let (args, mut output, mut stderr) =
            (lexopt::Parser::from_args(args), Vec::new(), Vec::new());
        let streams = transcode::Streams { stdin, stdout };
        let status = transcode::run_on(&streams, args, &mut &b"text"[..], &mut output, &mut stderr);
        let is_rejected = String::from_utf8(stderr).unwrap().contains("same file as the output");
        assert_eq!((is_rejected, output.is_empty()), (status == 1, status == 1));
        status
    };
    assert_eq!(status(&path, &[&other, &link]), 1);
    assert_eq!(status(&path, &[]), 1);
    assert_eq!(status(&path, &[&other]), 0);
    // A terminal is both streams too.
    assert_eq!(status(Path::new("/dev/null"), &[]), 0);

    let open = File::options().append(true).open(&path).unwrap();
    let (status, _, stderr) =
        run(&format!("-o/dev/fd/{}|{}", open.as_raw_fd(), path.display()), b"");
    assert!(status == 1 && stderr.contains("same file as the output"), "{stderr}");
}

/// Root may do anything, so these cases run in a child process of another user. The other CPUs are
/// tested in an emulator, which cannot start one.
#[cfg(target_arch = "x86_64")]
#[test]
fn a_user_without_privileges_widens_no_access_and_is_told_the_cause_early() {
    use std::os::unix::fs::chown;
    use std::os::unix::process::CommandExt;
    use std::process::Command;

    const USER: u32 = 60_001;
    const STRANGER: u32 = 60_002;
    const VARIABLE: &str = "TRANSCODE_TEST_FOLDER";

    let fails = |path: &Path, cause: &str| {
        // The input is malformed, so any other message shows that the conversion never started.
        let (status, _, stderr) = run(&format!("-o|{}", path.display()), b"\xFF");
        assert!(status == 1 && stderr.contains(cause), "{stderr}");
        // A replaced file would be empty.
        assert_eq!(fs::metadata(path).unwrap().len(), 3);
        assert_eq!(fs::read_dir(path.parent().unwrap()).unwrap().count(), 1);
    };
    let fails_in_read_only = |folder: &Path| {
        let cause = format!("cannot create a temporary file in the folder {}", folder.display());
        fails(&folder.join("file"), &cause);
    };
    if let Some(root) = std::env::var_os(VARIABLE) {
        let file = |case: &str| Path::new(&root).join(case).join("file");
        fails_in_read_only(&Path::new(&root).join("read-only"));
        fails(&file("sticky"), "another user's file in the sticky folder");
        fails(&file("write-only"), "cannot keep the owner");
        fails(&file("acl"), "cannot keep the group");
        for (case, new_mode) in [("group", 0o600), ("all-but-group", 0o600), ("public", 0o604)] {
            let (status, _, stderr) = run(&format!("-o|{}", file(case).display()), b"new");
            assert!(status == 0 && stderr.contains("cannot keep group 60002"), "{stderr}");
            assert_eq!(
                (fs::read(file(case)).unwrap(), mode(&file(case))),
                (b"new".into(), new_mode)
            );
        }
        write_new(&file("set-id"));
        assert_eq!(mode(&file("set-id")), 0o6755);
        return;
    }

    let (own_folder, own_file) = old_file();
    if fs::metadata(own_file).unwrap().uid() != 0 {
        // Only root can prepare the files of other users.
        set_mode(own_folder.path(), 0o555);
        fails_in_read_only(own_folder.path());
        return set_mode(own_folder.path(), 0o755);
    }
    let root = tempfile::tempdir().unwrap();
    set_mode(root.path(), 0o755);
    for (case, folder_mode, owner, file_mode) in [
        ("read-only", 0o555, USER, 0o644),
        ("sticky", 0o1777, STRANGER, 0o666),
        ("write-only", 0o777, STRANGER, 0o622),
        ("acl", 0o777, USER, 0o640),
        ("group", 0o777, USER, 0o640),
        ("all-but-group", 0o777, USER, 0o604),
        ("public", 0o777, USER, 0o2664),
        ("set-id", 0o777, USER, 0o6755),
    ] {
        let (folder, file) = (root.path().join(case), root.path().join(case).join("file"));
        fs::create_dir(&folder).unwrap();
        fs::write(&file, "old").unwrap();
        chown(&file, Some(owner), Some(if case == "set-id" { USER } else { STRANGER })).unwrap();
        set_mode(&file, file_mode);
        set_mode(&folder, folder_mode);
    }
    xattr::set(root.path().join("acl/file"), ACL, &acl_for(12)).unwrap();
    // This path reaches the program even if the other user may not enter its folder.
    let child = Command::new("/proc/self/exe")
        .arg("a_user_without_privileges_widens_no_access")
        .env(VARIABLE, root.path())
        .uid(USER)
        .gid(USER)
        .output()
        .unwrap();
    let report = String::from_utf8_lossy(&child.stdout);
    assert!(child.status.success() && report.contains("1 passed"), "{report}");
}
