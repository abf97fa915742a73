package dgmtap.finding;

/**
 * What a finding code stands for.
 *
 * @param code the stable name
 * @param section where the DGMT specification says so; empty if it is about the capture or another protocol
 */
public record Rule(String code, Severity severity, String section, String statement, String usualFix) {}
