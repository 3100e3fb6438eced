//! The names of a bus's members, as in `a[2]` and `a[3:0]`.

/// The bus, and what stands in its last brackets.
pub(crate) fn split(name: &str) -> Option<(&str, &str)> {
    name.strip_suffix(']')?.rsplit_once('[')
}

/// The bus of `a[3:0]`, and its left and right index.
pub(crate) fn part_select(name: &str) -> Option<(&str, u32, u32)> {
    let (bus, range) = split(name)?;
    let (left, right) = range.split_once(':')?;
    Some((bus, left.parse().ok()?, right.parse().ok()?))
}

/// The members of `bus[left:right]`, from the left.
pub(crate) fn members(bus: &str, left: u32, right: u32) -> Vec<String> {
    let index = |at| if left < right { left + at } else { left - at };
    (0..=left.abs_diff(right)).map(|at| format!("{bus}[{}]", index(at))).collect()
}

/// The bus and the index of a name such as `a[2]`, if Verilog would write the index so.
pub(crate) fn bit(name: &str) -> Option<(&str, u16)> {
    let (bus, digits) = split(name)?;
    let index: u16 = digits.parse().ok()?;
    (index.to_string() == digits).then_some((bus, index))
}
