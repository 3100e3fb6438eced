//! No command loses a file.

use std::fs;

use super::sample_text;
use crate::common::{Folder, words};

/// A folder with inputs of every kind, and the text of each.
fn inputs() -> (Folder, Vec<(&'static str, String)>) {
    let folder = Folder::new();
    fs::create_dir(folder.path("d")).unwrap();
    let files = vec![
        ("d/a.v", "module m (input a, b, output y);\n`include \"gate.vh\"\nendmodule".to_owned()),
        ("d/gate.vh", "nand (y, a, b);".to_owned()),
        ("c.txt", sample_text("foreign/adder.cells")),
        ("f.txt", "a/sa0 # the one that failed\n".to_owned()),
        ("p.pat", "11 0\n".to_owned()),
    ];
    files.iter().for_each(|(name, text)| folder.write(name, text));
    (folder, files)
}

#[test]
fn no_output_replaces_an_input_but_a_set_that_is_updated() {
    let (folder, files) = inputs();
    for command in [
        "convert d/a.v -o d/a.v",
        "convert d -o ./d/../d/a.v",
        "convert d/a.v --to mvl -o d/gate.vh",
        "synth d/a.v --form reed-muller --cells c.txt -o c.txt",
        "generate d/a.v --cells c.txt -o c.txt",
        "generate d --fault-list f.txt --status f.txt",
        "generate d --from p.pat --witness p.pat",
        "generate d -o new --html d/../new",
        "grade d p.pat --cells c.txt --html c.txt",
        "compact d p.pat -o d/a.v",
        "simulate d p.pat --cells c.txt -o c.txt",
        "simulate d p.pat --to testbench -o p.pat",
        "diagnose d p.pat --html p.pat",
    ] {
        assert!(folder.refuse(&words(command)).contains("two purposes"), "{command}");
        assert!(files.iter().all(|(name, text)| folder.read(name) == *text), "{command}");
    }
    for command in ["simulate d p.pat", "generate d --from p.pat", "compact d p.pat"] {
        folder.succeed(&words(&format!("{command} -o p.pat")));
    }
    assert_eq!(folder.json(&words("grade d p.pat"))["detected"], 6);
}

#[test]
fn an_extension_that_promises_another_format_gets_a_note() {
    let (folder, _) = inputs();
    let notes = |flags: &str| folder.run(&words(&format!("generate d/a.v {flags}"))).stderr;
    assert!(notes("-o t.WGL.gz").contains("`.wgl` is not written here"));
    assert!(notes("-o t.pat --status s.csv").contains("s.csv gets a fault list"));
    for flags in ["-o t.wgl --to pat", "-o t.txt --html t.html", "-o t.radix3"] {
        assert!(!notes(flags).contains("note"), "{flags}");
    }
}

#[cfg(target_os = "linux")]
mod streams {
    use std::process::Command;

    use super::*;

    /// The exit status of a line of shell, in which `$0` is the command.
    fn shell(folder: &Folder, line: &str) -> Option<i32> {
        let mut shell = Command::new("sh");
        shell.args(["-c", line, env!("CARGO_BIN_EXE_mvatpg")]).current_dir(folder.path(""));
        shell.output().unwrap().status.code()
    }

    #[test]
    fn a_descriptor_is_written_to_and_not_replaced() {
        let (folder, _) = inputs();
        std::os::unix::fs::symlink("/proc/self/fd/3", folder.path("link")).unwrap();
        for name in ["/dev/fd/3", "link"] {
            folder.write("log", "earlier\n");
            assert_eq!(shell(&folder, &format!("$0 simulate d p.pat -o {name} 3>>log")), Some(0));
            assert_eq!(folder.read("log"), "earlier\ninputs: a b\noutputs: y\n11 0\n");
        }
        folder.write("n.mvl", "INPUT(a)\nOUTPUT(a) # mine");
        assert_eq!(shell(&folder, "$0 convert - -o n.mvl < n.mvl"), Some(2));
        assert!(folder.read("n.mvl").ends_with("mine"));
    }

    #[test]
    fn a_failed_output_leaves_all_the_others_as_they_were() {
        let (folder, _) = inputs();
        folder.write("s.txt", "earlier");
        for failing in
            ["--html /dev/full", "--html /proc/no.html", "> /dev/full", "--html no/r.html"]
        {
            let line = format!("$0 generate d -o p.pat --status s.txt --witness w.txt {failing}");
            assert_eq!(shell(&folder, &line), Some(2), "{failing}");
            assert_eq!(folder.read("p.pat") + &folder.read("s.txt"), "11 0\nearlier");
            assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 5, "{failing}");
        }
    }

    #[test]
    fn a_product_that_is_too_large_is_refused_within_little_memory() {
        let source = crate::common::sample("cases/huge-multiply.v");
        assert_eq!(shell(&Folder::new(), &format!("ulimit -v 1000000; $0 info {source}")), Some(2));
    }
}
