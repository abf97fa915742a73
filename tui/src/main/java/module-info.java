/** The terminal UI. */
module dgmtap.tui {
    requires com.googlecode.lanterna;
    requires dgmtap.dissector;

    exports dgmtap.journal to
            dgmtap.cli;
    exports dgmtap.screen to
            dgmtap.cli;
    exports dgmtap.screen.play to
            dgmtap.cli;
    exports dgmtap.screen.tab to
            dgmtap.cli;
    exports dgmtap.screen.widget to
            dgmtap.cli;
    exports dgmtap.terminal to
            dgmtap.cli;
}
