/**
 * The only place where the command line lists the protocols. To add one to those that the dissector's registry reads,
 * write a {@code ProtocolWiring} in a package of its name, and add a row to {@code ProtocolTable}. If it has options of
 * its own, add them to {@code ProtocolMixins}, or to {@code AnalysisOptions} if they affect reading.
 */
@NullMarked
package dgmtap.cli.protocols;

import org.jspecify.annotations.NullMarked;
