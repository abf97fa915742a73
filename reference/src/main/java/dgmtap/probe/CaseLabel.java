package dgmtap.probe;

/**
 * What the user is told about a case, in the list of cases and in the report.
 *
 * @param id the name by which the user selects the case
 * @param section the number and title of the specification's section that the case tests
 * @param statement the rule that the case tests, as a sentence
 * @param isSlow whether the case takes a minute or more, and so runs only on request
 */
public record CaseLabel(String id, String section, String statement, boolean isSlow) {}
