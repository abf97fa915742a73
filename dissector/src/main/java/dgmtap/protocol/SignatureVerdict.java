package dgmtap.protocol;

/** The result of verifying a message's signature. */
public enum SignatureVerdict {
    /** The signature matches the signer's key. */
    VALID,
    /** The signer's key is known, and the signature does not match it. */
    INVALID,
    /** The signer's key is not known for certain, or verification is off. */
    UNVERIFIABLE
}
