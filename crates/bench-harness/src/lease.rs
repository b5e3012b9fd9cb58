//! A lock made of a plain file, for file systems that have no locks.
//!
//! Its holder appends a byte to the file at every beat. Another process that finds the file watches
//! its length: if that grows the lease is held, and if it does not the holder has died. No clocks
//! are compared, as those of a cluster's machines differ.

use std::fs::File;
use std::io::{ErrorKind, Result, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread::JoinHandle;
use std::time::Duration;

pub(crate) const BEAT: Duration = Duration::from_secs(2);
/// A holder that misses this many beats is taken for dead.
const MISSED_BEATS: u32 = 10;

pub(crate) struct Lease {
    path: PathBuf,
    /// What its file starts with.
    token: String,
    /// Dropping the sender stops the beats.
    heart: Option<(Sender<()>, JoinHandle<()>)>,
}

/// A file's bytes; none if it is gone. Opening it anew is what makes NFS look again.
fn contents(path: &Path) -> Result<Option<Vec<u8>>> {
    match std::fs::read(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        read => read.map(Some),
    }
}

impl Lease {
    /// None if a live process holds it.
    pub(crate) fn take(path: &Path, beat: Duration) -> Result<Option<Self>> {
        let left = contents(path)?;
        if left.is_some() {
            for _ in 0..MISSED_BEATS {
                std::thread::sleep(beat);
                match contents(path)? {
                    None => break,
                    now if now != left => return Ok(None),
                    _ => {}
                }
            }
            _ = std::fs::remove_file(path);
        }
        let mut file = match File::create_new(path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => return Ok(None),
            created => created?,
        };
        let token = format!(
            "{} {:?} {:?}\n",
            std::process::id(),
            std::thread::current().id(),
            std::time::SystemTime::now()
        );
        file.write_all(token.as_bytes())?;
        file.sync_data()?;
        let (stop, stopped) = channel();
        let beating = std::thread::spawn(move || {
            while stopped.recv_timeout(beat) == Err(RecvTimeoutError::Timeout) {
                // A beat that fails is a missed one.
                _ = file.write_all(b".").and_then(|()| file.sync_data());
            }
        });
        let lease = Self { path: path.into(), token, heart: Some((stop, beating)) };
        // Two that waited for one dead holder may each remove what the other made. The last wins.
        if left.is_some() {
            std::thread::sleep(beat);
        }
        Ok(lease.is_held().then_some(lease))
    }

    fn is_held(&self) -> bool {
        contents(&self.path)
            .is_ok_and(|bytes| bytes.is_some_and(|bytes| bytes.starts_with(self.token.as_bytes())))
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        if let Some((stop, beating)) = self.heart.take() {
            drop(stop);
            _ = beating.join();
        }
        if self.is_held() {
            _ = std::fs::remove_file(&self.path);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_has_one_holder_and_passes_on_when_that_ends_or_dies() {
        let (folder, beat) = (tempfile::tempdir().unwrap(), Duration::from_millis(150));
        let path = folder.path().join("lease");
        let first = Lease::take(&path, beat).unwrap();
        assert!(first.is_some() && Lease::take(&path, beat).unwrap().is_none());
        drop(first);
        assert!(!path.exists());

        std::fs::write(&path, "a holder that was killed\n...").unwrap();
        let takers = std::thread::scope(|scope| {
            [(); 3]
                .map(|()| scope.spawn(|| Lease::take(&path, beat).unwrap()))
                .map(|taker| taker.join().unwrap())
        });
        assert_eq!(takers.iter().flatten().count(), 1);
    }
}
