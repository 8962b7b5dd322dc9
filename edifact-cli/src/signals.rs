//! Leaving no temporary file behind when the command is told to stop.

/// From now on, a signal to stop first deletes the unfinished files. That takes a thread, so it is
/// only for commands that write a file.
#[cfg(unix)]
pub(crate) fn watch() {
    use std::io::IsTerminal;

    use edifact_dirs::internal::Destination;
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    use signal_hook::iterator::Signals;
    use signal_hook::low_level::emulate_default_handler;

    static ONCE: std::sync::Once = std::sync::Once::new();
    ONCE.call_once(|| {
        let (ready, waiting) = std::sync::mpsc::channel::<()>();
        // The thread takes the signals over itself, so that they still work if it cannot start.
        _ = std::thread::Builder::new().spawn(move || {
            // `nohup` takes the terminal away, and under it a hangup must stay ignored.
            let hangup = std::io::stderr().is_terminal().then_some(SIGHUP);
            let signals = Signals::new([SIGINT, SIGTERM].into_iter().chain(hangup));
            drop(ready);
            if let Some(signal) = signals.ok().and_then(|mut it| it.forever().next()) {
                Destination::abandon_all(|| _ = emulate_default_handler(signal));
            }
        });
        _ = waiting.recv();
    });
}

#[cfg(not(unix))]
pub(crate) fn watch() {}
