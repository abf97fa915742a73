package dgmtap.cli.html;

/** Writes the name of a party, which comes from the wire. */
final class Names {
    private static final int MAX_LENGTH = 60;

    private Names() {}

    /** The name is isolated, so that a right-to-left one does not reorder the words around it. */
    static Html write(Html html, String name) {
        return html.add("bdi.name", Html.cut(name, MAX_LENGTH));
    }
}
