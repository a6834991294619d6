//! Saves each start of the command from loading `libgcc_s.so`, which takes a tenth of a short run.
//!
//! On Linux, Rust's standard library takes its unwinder from that library. GCC has the same code as an archive. So the
//! linker is given a folder in which `libgcc_s.so` is a script that names the archive.

use std::path::Path;
use std::process::Command;
use std::{env, fs, io};

/// It does nothing on any other system, or where there is no such archive.
pub fn link_statically(out_dir: &Path) -> io::Result<()> {
    let target = env::var("TARGET").unwrap_or_default();
    let is_usual = env::var("HOST").is_ok_and(|host| host == target) && env::var_os("RUSTC_LINKER").is_none();
    if !is_usual || !target.ends_with("-linux-gnu") {
        return Ok(());
    }
    let Ok(answer) = Command::new("cc").arg("-print-file-name=libgcc_eh.a").output() else { return Ok(()) };
    let archive = String::from_utf8_lossy(&answer.stdout).trim().to_owned();
    if Path::new(&archive).is_file() {
        let folder = out_dir.join("unwinder");
        fs::create_dir_all(&folder)?;
        fs::write(folder.join("libgcc_s.so"), format!("INPUT(\"{archive}\" -lgcc)\n"))?;
        println!("cargo::rustc-link-arg-bins=-L{}", folder.display());
    }
    Ok(())
}
