//! The embedded cluster against the real server programs.

use std::{
    fs,
    os::unix::fs::{PermissionsExt, symlink},
    sync::atomic::{AtomicUsize, Ordering},
    thread,
};

use nix::{
    sys::signal::{Signal, kill},
    unistd::{Pid, geteuid},
};
use sqlx::Executor;
use tempfile::TempDir;

use super::*;
use crate::store::address::Address;

/// A cluster in a scratch folder, stopped even when its test fails.
struct Scratch {
    cluster: Cluster,
    parent: TempDir,
}

impl Scratch {
    fn named(name: &str) -> Self {
        let parent = TempDir::new_in("/tmp").unwrap();
        fs::set_permissions(&parent, fs::Permissions::from_mode(0o755)).unwrap();
        Self { cluster: Cluster::new(Some(parent.path().join(name)), |_| ()).unwrap(), parent }
    }

    async fn run(&self, sql: &'static str) {
        Address::embedded(self.cluster.clone()).connect().await.unwrap().execute(sql).await.unwrap();
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        self.cluster.stop().ok();
    }
}

#[test]
fn simultaneous_first_commands_start_one_server() {
    static STARTS: AtomicUsize = AtomicUsize::new(0);
    let scratch = Scratch::named("ledger");
    let count = |_: &str| _ = STARTS.fetch_add(1, Ordering::Relaxed);
    let cluster = Cluster::new(Some(scratch.cluster.folder().into()), count).unwrap();
    thread::scope(|scope| (0..6).for_each(|_| _ = scope.spawn(|| cluster.start().unwrap())));
    assert_eq!(STARTS.load(Ordering::Relaxed), 1);
    assert!(cluster.stop().unwrap());
    assert!(!cluster.stop().unwrap());
}

#[tokio::test]
async fn recovers_from_an_interrupted_creation_and_a_killed_server() {
    let scratch = Scratch::named("ledger");
    let folder = &scratch.cluster.folder;
    folder.claim(&Account::for_new_data().unwrap()).unwrap();
    fs::create_dir_all(folder.path().join("postgres.new/base")).unwrap();
    scratch.run("CREATE TABLE survivor ()").await;

    let pid_file = fs::read_to_string(folder.data().join("postmaster.pid")).unwrap();
    kill(Pid::from_raw(pid_file.lines().next().unwrap().parse().unwrap()), Signal::SIGKILL).unwrap();
    while scratch.cluster.socket.answers() {
        thread::yield_now();
    }
    scratch.run("TABLE survivor").await;
}

#[tokio::test]
async fn the_url_works_whatever_the_folder_is_called() {
    for name in ["a b'c\"d%20é?#@".to_owned(), "long, ".repeat(30)] {
        let scratch = Scratch::named(&name);
        scratch.cluster.start().unwrap();
        Address::server(&scratch.cluster.url()).unwrap().connect().await.unwrap();
    }
}

#[test]
fn a_socket_folder_that_is_not_private_is_refused() {
    let scratch = Scratch::named("a,b");
    symlink(&scratch.parent, scratch.cluster.socket.dir()).unwrap();
    let outcome = scratch.cluster.start();
    fs::remove_file(scratch.cluster.socket.dir()).unwrap();
    assert!(outcome.unwrap_err().to_string().contains("not a private folder"));
}

#[test]
fn a_folder_of_other_files_is_left_alone() {
    let scratch = Scratch::named("");
    fs::write(scratch.parent.path().join("thesis.txt"), "").unwrap();
    assert!(scratch.cluster.start().unwrap_err().to_string().contains("holds other files"));
    assert!(scratch.cluster.discard().is_err());
    assert_eq!(fs::read_dir(&scratch.parent).unwrap().count(), 1);
}

#[test]
fn root_is_told_which_parent_the_server_cannot_enter() {
    if geteuid().is_root() {
        let scratch = Scratch::named("deep/ledger");
        fs::set_permissions(&scratch.parent, fs::Permissions::from_mode(0o700)).unwrap();
        let error = scratch.cluster.start().unwrap_err().to_string();
        assert!(error.contains(&format!("cannot enter {};", scratch.parent.path().display())), "{error}");
    }
}

#[test]
fn stopping_never_creates_a_cluster() {
    let scratch = Scratch::named("ledger");
    assert!(!scratch.cluster.stop().unwrap());
    assert!(!scratch.cluster.folder().exists());
}

#[test]
fn a_temporary_cluster_leaves_nothing() {
    let cluster = Cluster::temporary().unwrap();
    cluster.start().unwrap();
    cluster.discard().unwrap();
    assert!(!cluster.folder().exists());
}
