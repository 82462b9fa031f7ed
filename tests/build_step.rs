//! The examples for Make, Ninja, CMake and R, driven by the real tools.

pub mod support;

use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use support::{Scratch, project_path};

/// A copy of `examples/build`, in a folder with a space in its name.
struct Project(Scratch);

impl Project {
    fn new() -> Self {
        let (scratch, example) = (Scratch::with(&[]), project_path("examples/build"));
        for file in files_under(&example) {
            let name = file.strip_prefix(&example).unwrap();
            if !name.starts_with("out") {
                scratch.write(Path::new("my project").join(name), fs::read(&file).unwrap());
            }
        }
        Project(scratch)
    }

    fn write(&self, name: &str, text: &str) {
        self.0.write(Path::new("my project").join(name), text);
    }

    fn shell(&self, line: &str) -> support::Finished {
        self.0.shell(&format!("cd 'my project' && {line}"))
    }

    /// Runs a build, and says which of the two sources it translated or compiled.
    fn rebuilt_by(&self, build: &str) -> Vec<&str> {
        let before = ["main", "simpson"].map(|stem| (stem, self.products_of(stem)));
        self.shell(build).output();
        let changed = before.into_iter().filter(|(stem, was)| self.products_of(stem) != *was);
        changed.map(|(stem, _)| stem).collect()
    }

    fn products_of(&self, stem: &str) -> Vec<SystemTime> {
        let is_product = |file: &PathBuf| {
            let name = file.file_name().unwrap().to_str().unwrap();
            name.starts_with(stem) && (name.ends_with(".f90") || name.ends_with(".o"))
        };
        let products = files_under(&self.0.path("my project")).into_iter().filter(is_product);
        products.map(|file| file.metadata().unwrap().modified().unwrap()).collect()
    }
}

fn files_under(path: &Path) -> Vec<PathBuf> {
    let Ok(entries) = fs::read_dir(path) else { return vec![path.into()] };
    let mut files: Vec<_> = entries.flat_map(|entry| files_under(&entry.unwrap().path())).collect();
    files.sort();
    files
}

fn only_the_users_of_an_include_rebuild(configure: &str, build: &str) {
    let project = Project::new();
    project.shell(configure).output();
    assert_eq!(project.rebuilt_by(build), ["main", "simpson"]);
    assert_eq!(project.shell("out/pi").output(), "3.141593\n");
    assert_eq!(project.rebuilt_by(build), [""; 0]);

    project.write("src/more files/a few.rh", "define(PANELS, 2)\n");
    project.write("src/panels.rh", "include \"more files/a few.rh\"\n");
    assert_eq!(project.rebuilt_by(build), ["simpson"]);
    assert_eq!(project.rebuilt_by(build), [""; 0]);

    project.write("src/more files/a few.rh", "define(PANELS, 1)\n");
    assert_eq!(project.rebuilt_by(build), ["simpson"]);
    assert_eq!(project.shell("out/pi").output(), "3.133333\n");

    project.write("src/panels.rh", "define(PANELS, 100)\n");
    project.shell("rm -r 'src/more files'").output();
    assert_eq!(project.rebuilt_by(build), ["simpson"]);
    assert_eq!(project.shell("out/pi").output(), "3.141593\n");
}

#[test]
fn make() {
    only_the_users_of_an_include_rebuild("true", "make");
}

#[test]
fn ninja() {
    only_the_users_of_an_include_rebuild("true", "ninja");
}

#[test]
fn cmake_with_make() {
    only_the_users_of_an_include_rebuild("cmake -B out -G 'Unix Makefiles'", "cmake --build out");
}

#[test]
fn cmake_with_ninja() {
    only_the_users_of_an_include_rebuild("cmake -B out -G Ninja", "cmake --build out");
}

#[test]
fn cmake_passes_on_definitions_directories_and_options() {
    let project = Project::new();
    project.write("my headers/n.rh", "define(N, 40)\n");
    project.write("sum.r", "include n.rh\ncall putdec(N + M, 1)\nend\n");
    project.write(
        "CMakeLists.txt",
        "cmake_minimum_required(VERSION 3.20)\nproject(sum Fortran)\ninclude(Ratpp.cmake)\n\
         ratpp_translate(f sum.r DEFINES \"M=1 + 1\" INCLUDE_DIRECTORIES \"my headers\" \
         OPTIONS --with-stdlib)\nadd_executable(sum ${f})\n",
    );
    project.shell("cmake -B out && cmake --build out").output();
    assert_eq!(project.shell("out/sum").output(), "42");
}

#[test]
fn makevars_writes_the_fortran_and_notices_when_it_is_stale() {
    let project = Project::new();
    project.shell("mv src ratfor && make -f Makevars fortran check-fortran").output();
    assert_eq!(project.shell("gfortran main.f90 simpson.f90 && ./a.out").output(), "3.141593\n");
    project.write("ratfor/panels.rh", "define(PANELS, 1)\n");
    let message = project.shell("make -f Makevars check-fortran").failure(2);
    assert!(message.contains("`simpson.f90` is out of date"), "{message}");
}
