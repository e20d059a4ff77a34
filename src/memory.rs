//! Whether the system has memory for something, asked before any of it is taken.

/// Less than this is not worth the question.
const SMALL: u64 = 16 << 20;

/// Whether so many more bytes can be had.
pub(crate) fn has_room_for(bytes: u64) -> bool {
    bytes < SMALL || room().map_or_else(|| can_allocate(bytes), |room| bytes <= room)
}

/// On Linux, the least that the machine, the container and `ulimit` leave. The first two grant any
/// request, and end the process once it uses too much.
fn room() -> Option<u64> {
    let read = |path: &str| std::fs::read_to_string(path).unwrap_or_default();
    let (machine, limits, own) =
        (read("/proc/meminfo"), read("/proc/self/limits"), read("/proc/self/status"));
    let kibibytes = |text, label| Some(number_after(text, label)? << 10);
    let free = kibibytes(&machine, "MemAvailable:")? + kibibytes(&machine, "SwapFree:")?;
    let container = ["/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"];
    let caps = [
        (number_after(&limits, "Max address space"), "VmSize:"),
        (number_after(&limits, "Max data size"), "VmData:"),
        (container.iter().find_map(|path| number_after(&read(path), "")), "VmRSS:"),
    ];
    let left = |(cap, used): (Option<u64>, _)| Some(cap?.saturating_sub(kibibytes(&own, used)?));
    caps.into_iter().filter_map(left).chain([free]).min()
}

/// `None` where the word is `unlimited` or `max`.
fn number_after(text: &str, label: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}

/// Asks for the memory and gives it back untouched.
fn can_allocate(bytes: u64) -> bool {
    let mut probe = Vec::<u8>::new();
    let granted = usize::try_from(bytes).is_ok_and(|bytes| probe.try_reserve_exact(bytes).is_ok());
    std::hint::black_box(&probe);
    granted
}
