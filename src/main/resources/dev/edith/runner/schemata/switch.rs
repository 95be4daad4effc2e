// The switch of edith's mutant schemata, which is put at the end of each switched module. It is
// safe code, allocates nothing, and has no `use`, which Rust 2015 would resolve from the crate's top.
fn _edith_arm(site: u32) -> u32 {
    extern crate std as _std;
    type Flag = _std::sync::atomic::AtomicBool;
    type Word = _std::sync::atomic::AtomicU32;
    const UNSEEN: Flag = Flag::new(false);
    static SEEN: [Flag; EDITH_SITES] = [UNSEEN; EDITH_SITES];
    static STATE: Word = Word::new(0);

    let mut state = STATE.load(_std::sync::atomic::Ordering::Relaxed);
    if state == 0 {
        let mut bytes = [0; 4];
        _std::fs::File::open("EDITH_FOLDER/switch")
            .and_then(|mut file| _std::io::Read::read_exact(&mut file, &mut bytes))
            .unwrap_or_else(|_| _std::process::abort());
        state = u32::from_le_bytes(bytes);
        STATE.store(state, _std::sync::atomic::Ordering::Relaxed);
    }
    if state >= 256 {
        return if state >> 8 == site { state & 255 } else { 0 };
    }
    if state != 1 {
        _std::process::abort();
    }
    if !SEEN[site as usize].swap(true, _std::sync::atomic::Ordering::Relaxed) {
        _std::fs::OpenOptions::new()
            .append(true)
            .open("EDITH_FOLDER/hits")
            .and_then(|mut file| _std::io::Write::write_all(&mut file, &site.to_le_bytes()))
            .unwrap_or_else(|_| _std::process::abort());
    }
    0
}
