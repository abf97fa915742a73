package dgmtap.protocol;

public enum SignatureVerdict {
    VALID,
    INVALID,
    /** The signer's key is not known for certain, or verification is off. */
    UNVERIFIABLE
}
