package dev.freshet.chunker.split;

/**
 * A table's header or a code block's fence, to repeat before each passage that starts after it.
 *
 * @param from the offset at which the original ends
 */
record Lead(String text, int tokens, int from) {
    static final Lead NONE = new Lead("", 0, 0);

    Lead at(int offset) {
        return offset >= from ? this : NONE;
    }
}
