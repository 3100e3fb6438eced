//! Replaces the certificates in a folder, and leaves its other files alone.

use std::collections::BTreeSet;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::index::{INDEX_FILE, is_reserved, listed_files};
use crate::format::StagedFiles;
use crate::{Error, Result};

/// New files wait in a hidden folder until the [commit](Self::commit).
#[derive(Debug)]
pub(super) struct StagedFolder {
    target: PathBuf,
    drafts: TempDir,
    input_files: Vec<PathBuf>,
}

impl StagedFolder {
    /// Refuses, before a long run, what the commit would refuse.
    pub(super) fn new(target: &Path, input_files: &[PathBuf]) -> Result<Self> {
        let exists = target.symlink_metadata().is_ok();
        if exists && !target.is_dir() || target.as_os_str().is_empty() || target == "-" {
            return Err(Error::new(format!("`{}` is not a folder", target.display()))
                .with_help("name a folder for the certificates"));
        }
        let parent = target.parent().filter(|parent| !parent.as_os_str().is_empty());
        let home = if exists { target } else { parent.unwrap_or(Path::new(".")) };
        let drafts = tempfile::Builder::new().prefix(".mvatpg-").tempdir_in(home);
        let folder = Self {
            target: target.to_owned(),
            drafts: drafts.map_err(|error| failure(target, error))?,
            input_files: input_files.iter().filter_map(|path| path.canonicalize().ok()).collect(),
        };
        if exists {
            folder.earlier_files()?;
            StagedFiles::default().add(target.join(INDEX_FILE), "")?;
        }
        Ok(folder)
    }

    pub(super) fn drafts(&self) -> &Path {
        self.drafts.path()
    }

    pub(super) fn failure(&self, error: io::Error) -> Error {
        failure(&self.target, error)
    }

    /// Puts the drafts and their `index` in place of an earlier run's, if `step` succeeds.
    ///
    /// The earlier files go before the index changes, and the new ones come after. So even a run
    /// that is killed here leaves no file under another claim's row.
    pub(super) fn commit_after(self, index: &str, step: impl FnOnce() -> Result<()>) -> Result<()> {
        let failed = |error| self.failure(error);
        let earlier = if self.target.is_dir() { self.earlier_files()? } else { Vec::new() };
        let drafts = file_names(self.drafts()).map_err(failed)?;
        fs::write(self.drafts().join(INDEX_FILE), index).map_err(failed)?;
        step()?;
        fs::create_dir_all(&self.target).map_err(failed)?;
        earlier.iter().try_for_each(fs::remove_file).map_err(failed)?;
        let publish = |name: &str| fs::rename(self.drafts().join(name), self.target.join(name));
        publish(INDEX_FILE).map_err(failed)?;
        drafts.iter().try_for_each(|name| publish(name)).map_err(failed)
    }

    /// The files that an earlier run has left beside its index. Any other file with such a name is
    /// refused: it would be lost, or be taken for a part of this run.
    fn earlier_files(&self) -> Result<Vec<PathBuf>> {
        let index = self.target.join(INDEX_FILE);
        let text = index.is_file().then(|| fs::read_to_string(&index).ok()).flatten();
        let listed = text.as_deref().and_then(listed_files);
        let own: BTreeSet<_> = listed.into_iter().flat_map(|it| it.chain([INDEX_FILE])).collect();
        let mut earlier = Vec::new();
        for name in file_names(&self.target).map_err(|error| self.failure(error))? {
            // Some file systems do not tell the cases apart.
            let folded = name.to_lowercase();
            if !is_reserved(&folded) && folded != INDEX_FILE {
                continue;
            }
            let path = self.target.join(&name);
            let is_plain = path.symlink_metadata().is_ok_and(|it| it.is_file());
            let problem = if path.canonicalize().is_ok_and(|it| self.input_files.contains(&it)) {
                "is an input"
            } else if !is_plain || !own.contains(name.as_str()) {
                "is not from an earlier run, by the folder's index"
            } else {
                earlier.extend((name != INDEX_FILE).then_some(path));
                continue;
            };
            let message = format!("`{}` {problem}, yet certificates need its name", path.display());
            return Err(Error::new(message).with_help("move it away, or choose another folder"));
        }
        Ok(earlier)
    }
}

fn file_names(folder: &Path) -> io::Result<BTreeSet<String>> {
    fs::read_dir(folder)?.map(|entry| Ok(entry?.file_name().to_string_lossy().into())).collect()
}

fn failure(folder: &Path, error: io::Error) -> Error {
    Error::io(format!("cannot write the certificates: {}", error.kind()), error)
        .with_help("check that the folder, or its parent, exists, has room and may be written to")
        .in_file(&folder.display().to_string(), "")
}
