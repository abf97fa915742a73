package dgmtap.screen.pane;

import dgmtap.field.Field;

/**
 * A field and its place in a message's tree of fields.
 *
 * @param path the names from the top down, joined by dots; an element of a list is named by its index
 * @param depth 0 for a top-level field
 */
public record FieldNode(String path, int depth, Field field) {}
