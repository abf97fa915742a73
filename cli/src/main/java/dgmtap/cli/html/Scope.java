package dgmtap.cli.html;

import java.util.List;

/**
 * What a run was given to check, and what it left out.
 *
 * @param files the inputs, as the user named them
 * @param isInterrupted whether the user stopped the reading
 * @param isDamaged whether the reading stopped at damage in a file
 * @param limitsPackets whether only the first packets of each file were asked for
 * @param verifies whether signatures were verified
 */
public record Scope(
        List<String> files, boolean isInterrupted, boolean isDamaged, boolean limitsPackets, boolean verifies) {}
