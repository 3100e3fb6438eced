//! Runs programs that are not this project's, and has them judge cell libraries.

use std::fmt::Write;
use std::process::Command;

use crate::common::Folder;

/// Whether the program succeeded, and all that it printed.
pub fn run(folder: &Folder, program: &str, args: &[&str]) -> (bool, String) {
    let output = Command::new(program).args(args).current_dir(folder.path("")).output();
    let output = output.unwrap_or_else(|error| panic!("cannot run {program}: {error}"));
    (
        output.status.success(),
        String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned(),
    )
}

pub fn succeed(folder: &Folder, program: &str, args: &[&str]) -> String {
    let (is_success, output) = run(folder, program, args);
    assert!(is_success, "{program} {args:?}\n{output}");
    output
}

/// Whether Icarus Verilog passes `tb.v` on these sources. What it saw is in `observed.pat`.
pub fn passes(folder: &Folder, sources: &[&str]) -> bool {
    succeed(folder, "iverilog", &[&["-o", "simulation", "tb.v"], sources].concat());
    let (is_success, output) = run(folder, "vvp", &["simulation", "+observed=observed.pat"]);
    assert!(output.contains(if is_success { "PASS" } else { "FAIL" }), "{output}");
    print!("{output}");
    is_success
}

/// Writes `liberty.v`: the cells of a Liberty file as Yosys reads them. Returns each combinational
/// one with its inputs and its outputs.
pub fn cells_by_yosys(folder: &Folder, liberty: &str) -> Vec<(String, [Vec<String>; 2])> {
    let script = format!(
        "read_liberty -ignore_miss_func -ignore_miss_data_latch {liberty}; \
         write_verilog -noattr liberty.v; write_json liberty.json"
    );
    succeed(folder, "yosys", &["-q", "-p", &script]);
    let design: serde_json::Value = serde_json::from_str(&folder.read("liberty.json")).unwrap();
    let mut cells = Vec::new();
    for (name, module) in design["modules"].as_object().unwrap() {
        let ports = module["ports"].as_object().unwrap();
        let pins = ["input", "output"].map(|direction| -> Vec<_> {
            let own = ports.iter().filter(|(_, port)| port["direction"] == direction);
            own.map(|(name, _)| name.clone()).collect()
        });
        let gates = module["cells"].to_string();
        let is_plain = !["DFF", "LATCH", "TBUF", "tribuf"].iter().any(|kind| gates.contains(kind));
        cells.extend((is_plain && !pins[1].is_empty()).then_some((name.clone(), pins)));
    }
    cells
}

/// Writes `all.v`, with an instance of each cell, and `all.pat`, with every input vector.
pub fn instantiate(folder: &Folder, cells: &[(String, [Vec<String>; 2])]) {
    let width = cells.iter().map(|(_, [inputs, _])| inputs.len()).max().unwrap();
    let (mut body, mut outputs) = (String::new(), 0);
    for (name, [own_inputs, own_outputs]) in cells {
        let inputs = own_inputs.iter().zip(0..).map(|(pin, at)| format!(".{pin}(i[{at}])"));
        let driven = own_outputs.iter().zip(outputs..).map(|(pin, at)| format!(".{pin}(o[{at}])"));
        writeln!(
            body,
            "{name} u_{name} ({});",
            inputs.chain(driven).collect::<Vec<_>>().join(", ")
        )
        .unwrap();
        outputs += own_outputs.len();
    }
    let ports = format!("input [{}:0] i, output [{}:0] o", width - 1, outputs - 1);
    folder.write("all.v", format!("module all ({ports});\n{body}endmodule\n"));
    let rows = (0..1 << width).map(|row| format!("{row:0width$b}\n"));
    folder.write("all.pat", rows.collect::<String>());
}
