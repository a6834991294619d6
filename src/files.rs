//! Reading and writing whole files, so that none is lost.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Component, Path, PathBuf, Prefix};

use crate::source::MAX_SOURCE_BYTES;

/// As many links as Linux follows before it decides that they go round in a circle.
const MAX_LINKS: usize = 40;

/// Reads a source, but only one byte past the limit on its size, which is enough for the compiler to refuse it.
pub fn read_source(path: &Path) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let expected = file.metadata()?.len().min(MAX_SOURCE_BYTES as u64);
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(expected as usize + 1)?;
    read_limited(file, bytes)
}

/// As [`read_source`], from a stream.
pub fn read_stream(reader: impl Read) -> io::Result<Vec<u8>> {
    read_limited(reader, Vec::new())
}

fn read_limited(reader: impl Read, mut bytes: Vec<u8>) -> io::Result<Vec<u8>> {
    reader.take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Gives a file new contents, all at once where that can be done: a failure then leaves the old file as it was.
///
/// In other ways it is like a shell's `>`. A link is followed and stays a link, a file that is read-only is refused,
/// and a device, a pipe or a stream that is already open is only written to.
pub fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    if is_windows_device(path) {
        return File::options().write(true).open(path)?.write_all(contents);
    }
    let Some(path) = follow_links(path)? else {
        return File::options().append(true).open(path)?.write_all(contents);
    };
    match fs::metadata(&path) {
        Ok(old) if old.is_file() => replace_existing(&path, contents, &old),
        Ok(_) => fs::write(&path, contents),
        Err(error) if error.kind() == ErrorKind::NotFound => rename_over(&path, contents, None),
        Err(error) => Err(error),
    }
}

/// `NUL` and `CON` look like files in any folder, but stand for `\\.\NUL` and `\\.\CON`.
fn is_windows_device(path: &Path) -> bool {
    let Ok(absolute) = std::path::absolute(path) else { return false };
    match absolute.components().next() {
        Some(Component::Prefix(prefix)) => {
            matches!(prefix.kind(), Prefix::DeviceNS(_)) && absolute.file_name().is_none()
        }
        _ => false,
    }
}

/// The file at the end of a chain of links, which need not exist yet.
///
/// `None` if the chain passes through an open stream, as `/dev/stderr` does. Whoever opened that, perhaps with `>>`,
/// has already chosen what to keep of the file behind it.
fn follow_links(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let folder = fs::canonicalize(folder_of(&path)).unwrap_or_default();
        if folder.starts_with("/proc") || folder == Path::new("/dev/fd") {
            return Ok(None);
        }
        if !path.is_symlink() {
            return Ok(Some(path));
        }
        path = folder_of(&path).join(fs::read_link(&path)?);
    }
    Err(io::Error::other("its links go round in a circle"))
}

fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    }
}

fn replace_existing(path: &Path, contents: &[u8], old: &fs::Metadata) -> io::Result<()> {
    // A rename asks only the folder's permission, so the file's own is asked for here.
    if old.permissions().readonly() {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only"));
    }
    drop(File::options().write(true).open(path)?);
    if has_other_names(old) {
        return write_in_place(path, contents);
    }
    match rename_over(path, contents, Some(old)) {
        // The folder is read-only, or the file is mounted by itself, as in a container.
        Err(error)
            if matches!(
                error.kind(),
                ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem | ErrorKind::ResourceBusy
            ) =>
        {
            write_in_place(path, contents)
        }
        other => other,
    }
}

fn rename_over(path: &Path, contents: &[u8], old: Option<&fs::Metadata>) -> io::Result<()> {
    let mut temporary = tempfile::Builder::new().make_in(folder_of(path), |name| File::create_new(name))?;
    temporary.write_all(contents)?;
    if let Some(old) = old {
        keep_owner(temporary.as_file(), old)?;
        temporary.as_file().set_permissions(old.permissions())?;
    }
    temporary.persist(path).map_err(|failure| failure.error)?;
    Ok(())
}

fn write_in_place(path: &Path, contents: &[u8]) -> io::Result<()> {
    let mut file = File::options().write(true).open(path)?;
    file.write_all(contents)?;
    file.set_len(contents.len() as u64)
}

/// A rename would leave a file's other hard links with the old contents.
#[cfg(unix)]
fn has_other_names(file: &fs::Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(file) > 1
}

#[cfg(not(unix))]
fn has_other_names(_: &fs::Metadata) -> bool {
    false
}

#[cfg(unix)]
fn keep_owner(new: &File, old: &fs::Metadata) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};
    let owner = |file: &fs::Metadata| (file.uid(), file.gid());
    if owner(&new.metadata()?) == owner(old) {
        return Ok(());
    }
    fchown(new, Some(old.uid()), Some(old.gid())).map_err(|error| io::Error::new(ErrorKind::PermissionDenied, error))
}

#[cfg(not(unix))]
fn keep_owner(_: &File, _: &fs::Metadata) -> io::Result<()> {
    Ok(())
}
