package dgmtap.cited;

/**
 * The document that defines a protocol, and whose sections findings cite.
 *
 * @param protocol the protocol's name as people write it
 * @param title the document's title, with its revision and date if it has them
 * @param source a sentence that says where the document is published, as far as that is known
 */
public record Specification(String protocol, String title, String source) {
    /** A protocol that has such a document. */
    public interface Source {
        Specification specification();
    }
}
