package dgmtap.finding;

/**
 * The definition of one finding code.
 *
 * @param code the name that users see and filter by, such as {@code no-reply}; it never changes once released
 * @param severity the severity of its findings
 * @param section the section of the DGMT specification that states it; empty for the capture and for other protocols
 * @param statement the rule, in full sentences
 * @param usualFix what the culprit's author most often has to change
 */
public record Rule(String code, Severity severity, String section, String statement, String usualFix) {}
