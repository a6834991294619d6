//! A temporary copy of a submission, for its commands to run in.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::problem::safe;
use super::process;
use crate::files;

/// A folder with more in it is not homework. It is more likely a home folder in which the command was run by mistake.
const MAX_BYTES: u64 = 2 << 30;
const MAX_ENTRIES: usize = 100_000;

pub(super) struct Workspace {
    /// The copy is one level down, so that what a command writes to `..` is cleared away too.
    path: PathBuf,
    root: TempDir,
}

impl Workspace {
    /// Copies all but the files in `left_out`, which are given by their full paths.
    pub fn copy_of(folder: &Path, left_out: &BTreeSet<PathBuf>, notes: &mut Vec<String>) -> io::Result<Workspace> {
        let root = tempfile::Builder::new().prefix("pl0-").tempdir()?;
        let workspace = Workspace { path: root.path().join("submission"), root };
        let (original, own_root) = (folder.canonicalize()?, workspace.root.path().canonicalize()?);
        let (mut waiting, mut bytes, mut entries) = (vec![PathBuf::new()], 0, 0);
        while let Some(inner_folder) = waiting.pop() {
            fs::create_dir(workspace.path.join(&inner_folder))?;
            for entry in fs::read_dir(original.join(&inner_folder))? {
                let entry = entry?;
                let (from, name, metadata) = (entry.path(), inner_folder.join(entry.file_name()), entry.metadata()?);
                (bytes, entries) = (bytes + metadata.len(), entries + 1);
                if bytes > MAX_BYTES || entries > MAX_ENTRIES {
                    return Err(io::Error::other("it holds more than 2 GiB, or more than 100,000 files"));
                }
                let copied = match metadata.file_type() {
                    _ if from == own_root || left_out.contains(&from) => Ok(()),
                    kind if kind.is_dir() => {
                        waiting.push(name);
                        continue;
                    }
                    kind if kind.is_file() => copy_file(&from, &workspace.path.join(&name), &metadata),
                    kind if kind.is_symlink() => workspace.copy_link(&original, &name),
                    _ => Err(io::Error::other("it is not an ordinary file")),
                };
                if let Err(error) = copied {
                    notes.push(format!("{} was left out: {error}", safe(&name.to_string_lossy())));
                }
            }
        }
        notes.sort();
        notes.truncate(10);
        Ok(workspace)
    }

    /// Makes a link that leads to the copy of whatever the original leads to.
    fn copy_link(&self, original: &Path, name: &Path) -> io::Result<()> {
        let target = original.join(name).canonicalize()?;
        let inside = target.strip_prefix(original).map_err(|_| io::Error::other("it is a link out of the folder"))?;
        #[cfg(unix)]
        return std::os::unix::fs::symlink(self.path.join(inside), self.path.join(name));
        // To make a link takes a privilege on Windows.
        #[cfg(not(unix))]
        return fs::copy(self.path.join(inside), self.path.join(name)).map(drop);
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The full path of a file, unless a command has put a link in its way that leads out of the copy.
    fn inside(&self, name: &str) -> Option<PathBuf> {
        let path = self.path.join(name);
        let is_link = |folder: &Path| folder.is_symlink();
        let mut folders = path.ancestors().skip(1).take_while(|folder| *folder != self.root.path());
        if folders.any(is_link) { None } else { Some(path) }
    }

    pub fn remove(&self, name: &str) -> io::Result<()> {
        let path = self.inside(name).ok_or_else(|| io::Error::other("a folder on the way is a link"))?;
        match fs::remove_file(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
            other => other,
        }
    }

    /// Makes a new file, and so never writes through a link.
    pub fn write(&self, name: &str, contents: &[u8]) -> io::Result<()> {
        self.remove(name)?;
        File::create_new(self.path.join(name))?.write_all(contents)
    }

    /// `None` unless it is an ordinary file. To read a pipe could take for ever.
    pub fn read(&self, name: &str) -> Option<Vec<u8>> {
        let path = self.inside(name).filter(|path| path.symlink_metadata().is_ok_and(|it| it.is_file()))?;
        files::read_source(&path).ok()
    }
}

impl Drop for Workspace {
    fn drop(&mut self) {
        process::end_strays(&self.path);
    }
}

/// The copy keeps its time, or `make` might take an old binary for new. It can be written to, as a build may need.
fn copy_file(from: &Path, to: &Path, metadata: &fs::Metadata) -> io::Result<()> {
    let (mut original, mut copy) = (File::open(from)?, File::create_new(to)?);
    io::copy(&mut original, &mut copy)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::PermissionsExt;
        copy.set_permissions(fs::Permissions::from_mode(metadata.permissions().mode() & 0o777 | 0o600))?;
    }
    copy.set_modified(metadata.modified()?)
}
