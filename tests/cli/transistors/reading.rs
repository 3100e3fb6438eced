//! SPICE as people write it, and what is inferred from it.

use super::{assert_refused, folder, responses};
use crate::common::{Folder, words};

const NAND: &str = ".subckt nand a b y vdd gnd
m1 y a vdd vdd pmos
m2 y b vdd vdd pmos
m3 y a x gnd nmos
m4 x b gnd gnd nmos
.ends
";

const PAIRS: &str = "00 01 10 11";

fn notes(folder: &Folder, circuit: &str) -> String {
    let run = folder.run(&words(&format!("info {circuit}")));
    assert_eq!(run.status, 0, "{}", run.stderr);
    run.stderr
}

#[test]
fn the_levels_follow_the_devices_and_a_note_says_what_was_inferred() {
    let folder = folder();
    assert_eq!(responses(&folder, "inverter.sp", "0 1 2"), "2 1 0");
    assert_eq!(responses(&folder, "adder.sp", PAIRS), "00 10 10 01");
    assert_eq!(responses(&folder, "quaternary.sp --devices quaternary.toml", "0 1 2 3"), "3 2 1 0");
    assert_eq!(
        notes(&folder, "inverter.sp"),
        "note: `sti` has 6 transistors and 3 levels; supplies: 0 at 0 V, vdd at 0.9 V (assumed)\n\
         note: inputs: in; outputs: out\n"
    );
    assert!(notes(&folder, "adder.sp").contains("2 levels; supplies: 0 at 0 V, vdd at 1.8 V\n"));
    assert_eq!(responses(&folder, "adder.sp --top nand2", PAIRS), "1 1 1 0");
    // At this supply the middle level turns every transistor on.
    assert_eq!(responses(&folder, "inverter.sp --vdd 1.2", "0 1 2"), "2 x 0");
}

#[test]
fn every_dialect_gives_the_same_gate() {
    let folder = Folder::new();
    let flat = NAND.lines().filter(|line| line.starts_with('m')).collect::<Vec<_>>().join("\n");
    let wrapped = NAND.replace("\nm", "\nX").replace("mos\n", "fet_01v8 w=1e+06u\n");
    let dialects = [
        NAND.to_uppercase().replace('\n', "\r\n"),
        NAND.replace(" vdd pmos", "\n* a remark\n+ vdd pmos w = 2u $ a remark"),
        NAND.replace(' ', "\t").replace("\n", " ; a remark\n"),
        NAND.replace("gnd nmos", "\\\n gnd nmos l='2 * unit'"),
        NAND.replace(" vdd gnd\n", "\n").replace("gnd", "0"),
        NAND.replace("vdd gnd\n", "vdd gnd\n*.PININFO a:I b:I y:O vdd:I gnd:I\n"),
        NAND.replace("vdd", "VPWR").replace("gnd", "VGND"),
        NAND.replace("vdd", "top").replace("gnd", "bottom"),
        wrapped.replace(" pfet", " sky130_fd_pr__pfet").replace(" nfet", " sky130_fd_pr__nfet"),
        format!(
            "{}.model up pmos\n.model down nmos(vto=.4)\n",
            NAND.replace("pmos", "up").replace("nmos", "down")
        ),
        format!("My gate\n.lib 'absent.lib' tt\n.option post\n{NAND}.end\n"),
        format!("{flat}\n"),
        format!(
            "Flat\n{flat}\nv1 vdd 0 3.3\nva a 0 0\nvb b 0 pwl(0 0 1n 3.3)\n.control\nrun\n.endc\n"
        ),
        format!("* bench\n{NAND}x1 a b y vdd 0 / nand\nvdd vdd 0 dc=1.8\n.op\n"),
    ];
    for text in dialects {
        for name in ["c.sp", "c.txt"] {
            folder.write(name, &text);
            assert_eq!(responses(&folder, name, PAIRS), "1 1 1 0", "{text}");
        }
    }
}

#[test]
fn a_chirality_may_be_a_parameter_of_an_instance_in_an_included_file() {
    let folder = folder();
    std::fs::create_dir(folder.path("gates")).unwrap();
    let gate = ".subckt gate in out vdd pn=10 nn='29-pn'
                xp out in vdd 0 PCNFET n1=pn\nxn out in 0 0 NCNFET n1={nn}\n.ends\n";
    folder.write("gates/gate.sp", gate);
    folder.write("gates/all.lib", ".lib typical\n.include gate.sp\n.param wide=19\n.endl\n");
    let top = ".subckt top a low high vdd\nx1 a low vdd gate\nx2 a high vdd gate pn=wide\n.ends\n";
    folder.write("c.sp", format!(".lib \"gates/all.lib\" typical\n{top}"));
    assert_eq!(responses(&folder, "c.sp", "0 1 2"), "22 02 00");
    let converted = folder.succeed(&words("convert c.sp --to mvl"));
    assert!(converted.contains("low = NTI(a)\nhigh = PTI(a)\n"), "{converted}");
}

#[test]
fn a_wrapper_of_a_transistor_gives_it_its_threshold_but_not_its_name() {
    let folder = Folder::new();
    let wrappers = ".subckt nfet_hi d g s\nx1 d g s 0 NCNFET n1=10\n.ends
                    .subckt pfet_lo d g s\nx1 d g s 0 PCNFET n1=19 n2=n\n.ends\n";
    let gate = ".subckt pti a y vdd\nxp y a vdd pfet_lo\nxn y a 0 nfet_hi\n.ends\n";
    folder.write("c.sp", format!("{wrappers}{gate}"));
    assert_eq!(responses(&folder, "c.sp --inject pti.xn/short", "0 1 2"), "x x 0");
    assert_eq!(responses(&folder, "c.sp", "0 1 2"), "2 2 0");
    assert!(
        notes(&folder, "c.sp")
            .contains("n2 is taken as 0 where it is a parameter that is not defined: n")
    );
}

#[test]
fn the_threshold_of_a_model_has_its_sign_and_must_be_the_only_one() {
    let folder = Folder::new();
    let gate =
        ".subckt g a y vdd\nm1 y a vdd vdd p\nm2 y a 0 0 n\n.ends\n.model n.1 nmos vto=0.6\n";
    for (threshold, levels) in [("-0.3", "2 2 0"), ("0.3", "2 2 x")] {
        folder.write("c.sp", format!("{gate}.model p pmos vto={threshold}\n"));
        assert_eq!(responses(&folder, "c.sp --radix 3", "0 1 2"), levels);
    }
    folder.write("c.sp", format!("{gate}.model p pmos vto=-0.3\n.model n.2 nmos vto=0.3\n"));
    assert_refused(&folder, "info c.sp --radix 3", "model `n` has several thresholds");
    assert_eq!(responses(&folder, "c.sp", "0 1"), "1 0");
}

#[test]
fn a_source_gives_its_voltage_or_a_note_says_why_not() {
    let folder = Folder::new();
    let sources = [
        ("dc=1.8 ac 1", "vdd at 1.8 V"),
        ("DC(1800mV)", "vdd at 1.8 V"),
        ("{volts}", "`v1` gives no voltage (parameter `volts` is not defined)"),
        ("pwl(0 0 1n 1.8)", "`v1` gives no voltage (it changes with time)"),
    ];
    for (value, note) in sources {
        folder.write("c.sp", format!("{NAND}x1 a b y vdd 0 nand\nv1 vdd 0 {value}\n"));
        assert!(notes(&folder, "c.sp").contains(note), "{value}");
    }
    // An inner rail follows another supply only if the top has a source to measure it by.
    let rails = "* rails\nm1 y a vdd 0 PCNFET n1=10\nm2 y a h 0 NCNFET n1=19\nvh h 0 0.45\n";
    let cases = [
        ("", "--vdd 0.9", "h at 0.45 V, vdd at 0.9 V"),
        ("", "--vdd 0.9 --supply vdd=0.9", "h at 0.45 V, vdd at 0.9 V"),
        ("v1 vdd 0 0.9\n", "--vdd 1", "h at 0.5 V, vdd at 1 V"),
    ];
    for (source, flags, note) in cases {
        folder.write("c.sp", format!("{rails}{source}"));
        assert!(notes(&folder, &format!("c.sp {flags}")).contains(note), "{flags}");
    }
}

#[test]
fn a_bench_has_its_swept_source_as_an_input_and_its_loaded_node_as_an_output() {
    let folder = Folder::new();
    let bench = "* bench\nv1 vdd 0 1\nva a 0 0\nvs s 0 0\n.dc va 0 1 0.1
                 m1 y s a 0 nmos\nm2 y s vdd vdd pmos\nmload 0 y 0 0 nmos\n";
    folder.write("c.sp", bench);
    assert!(notes(&folder, "c.sp").contains("inputs: a, s; outputs: y\n"));
}

#[test]
fn directions_and_supplies_that_cannot_be_told_are_asked_for() {
    let folder = Folder::new();
    let mux = ".subckt mux s a b y vdd\nm1 n s vdd vdd p\nm2 n s 0 0 n\n\
               m3 y n a 0 n\nm4 y s a vdd p\nm5 y s b 0 n\nm6 y n b vdd p\n.ends\n";
    folder.write("mux.sp", mux);
    assert_refused(&folder, "info mux.sp", "directions of these nodes are not certain: a, b, y");
    for flags in ["--outputs y", "--inputs a,b"] {
        let circuit = format!("mux.sp {flags}");
        assert_eq!(responses(&folder, &circuit, "001 010 101 110"), "0 1 1 0");
    }
    assert_refused(&folder, "info mux.sp --outputs z", "`mux` has no node `z`");
    folder.write("c.sp", ".subckt inv a y hi lo\nm1 y a hi pmos\nm2 y a lo nmos\n.ends\n");
    assert_refused(&folder, "info c.sp", "name it and its voltage with --supply");
    assert_eq!(responses(&folder, "c.sp --supply hi=5,lo=0", "0 1"), "1 0");
}

#[test]
fn what_is_outside_the_model_is_refused_by_name_and_line() {
    let folder = folder();
    let mistakes = [
        ("xmem y x memristor", "c.sp:6: `xmem` is a `memristor`, which is neither"),
        ("R1 y vdd 10k", "c.sp:6: device `R1` is a resistor"),
        ("q1 y a gnd npn", "device `q1` is a bipolar transistor"),
        ("m1 y a gnd gnd nmos", "two devices are named `m1`"),
        ("m5 y aa gnd gnd nmos", "c.sp:6: nothing drives `aa`, the gate of `m5`"),
        ("m5 y a gnd gnd odd", "the model `odd`, which is not known as N or P"),
        ("x1 a b y vdd gnd nand", "contains itself"),
        (".if (fast)", "`.if` is not supported"),
        (".include c.sp", "`c.sp` includes itself"),
    ];
    for (line, reason) in mistakes {
        folder.write("c.sp", NAND.replace(".ends", &format!("{line}\n.ends")));
        assert_refused(&folder, "info c.sp --top nand", reason);
    }
    folder.write("c.sp", NAND.replace(".ends", ""));
    assert_refused(&folder, "info c.sp", "c.sp:1: subcircuit `nand` has no end");
    folder.write("c.sp", NAND.to_owned() + &NAND.replace("nand", "other"));
    assert_refused(&folder, "info c.sp", "no other uses: nand, other");
    assert_refused(&folder, "info c.sp --top nand --radix 3", "`m1` has no threshold");
    folder.write("d.toml", "version = 2\n");
    assert_refused(
        &folder,
        "info inverter.sp --devices d.toml",
        "d.toml:1: the file is of version 2",
    );
    let command = "info quaternary.sp --devices quaternary.toml --supply v1=0.6";
    assert_refused(&folder, command, "supply `v1` has 0.6 V, which is none of the 4 levels");
}

#[test]
fn an_illegal_vector_is_shown_and_is_never_applied_or_compared() {
    let folder = folder();
    let note = "1 of the 3 input vectors is illegal; for instance, a=1 leaves `y` unsure";
    assert!(notes(&folder, "pair.sp").contains(note));
    assert_eq!(responses(&folder, "pair.sp", "0 1 2"), "0 x 2");
    folder.succeed(&words("generate pair.sp --faults all -o t.pat"));
    let mut patterns =
        Vec::from_iter(crate::common::rows(&folder.read("t.pat")).iter().map(|it| it.to_string()));
    patterns.sort();
    assert_eq!(patterns, ["0 0", "2 2"]);
    folder.write("middle.pat", "1\n");
    let graded = folder.json(&words("grade pair.sp middle.pat --faults all"));
    assert!(graded["detected"] == 0 && graded["notes"].to_string().contains("1 illegal pattern"));
    assert_refused(&folder, "generate pair.sp --from middle.pat", "illegal");
    for rows in ["002", "022"] {
        folder.write("c.mvl", format!("RADIX(3)\nINPUT(a)\nOUTPUT(y)\ny = TABLE[{rows}](a)\n"));
        assert!(folder.succeed(&words("equiv pair.sp c.mvl")).contains("Illegal vectors"));
    }
}

#[test]
fn a_binary_port_is_compared_with_the_rails_of_ternary_transistors() {
    let folder = folder();
    let cases = [
        ("RADIX(2)\nout = NOT(in)", 0),
        ("RADIX(2)\nout = BUF(in)", 1),
        ("RADIX(3, out)\nout = TABLE[20](in)", 0),
        ("RADIX(3, out)\nout = TABLE[21](in)", 1),
        // The transistors give the middle level, which a binary output never has.
        ("RADIX(3, in)\nout = TABLE[110](in)", 1),
    ];
    for (body, status) in cases {
        folder.write("c.mvl", format!("INPUT(in)\nOUTPUT(out)\n{body}\n"));
        for command in ["equiv inverter.sp c.mvl", "equiv c.mvl inverter.sp"] {
            let run = folder.run(&words(command));
            assert_eq!((run.status, run.stdout.contains("Binary ports")), (status, true), "{body}");
        }
    }
    folder.succeed(&words("convert inverter.sp -o copy.mvl"));
    assert_refused(&folder, "equiv copy.mvl c.mvl", "output `out` has radix 3");
}
