// The switch of edith's mutant schemata, which is put at the end of each switched module. It is
// safe code of any edition, allocates nothing, and takes nothing from the module around it.
fn _edith_arm(site: u32) -> u32 {
    extern crate std as _std;
    use _std::io::{Read, Write};
    use _std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
    const UNSEEN: AtomicBool = AtomicBool::new(false);
    static SEEN: [AtomicBool; EDITH_SITES] = [UNSEEN; EDITH_SITES];
    static STATE: AtomicU32 = AtomicU32::new(0);

    let mut state = STATE.load(Relaxed);
    if state == 0 {
        let mut bytes = [0; 4];
        _std::fs::File::open("EDITH_FOLDER/switch")
            .and_then(|mut file| file.read_exact(&mut bytes))
            .unwrap_or_else(|_| _std::process::abort());
        state = u32::from_le_bytes(bytes);
        STATE.store(state, Relaxed);
    }
    if state >= 256 {
        return if state >> 8 == site { state & 255 } else { 0 };
    }
    if state != 1 {
        _std::process::abort();
    }
    if !SEEN[site as usize].swap(true, Relaxed) {
        _std::fs::OpenOptions::new()
            .append(true)
            .open("EDITH_FOLDER/hits")
            .and_then(|mut file| file.write_all(&site.to_le_bytes()))
            .unwrap_or_else(|_| _std::process::abort());
    }
    0
}
