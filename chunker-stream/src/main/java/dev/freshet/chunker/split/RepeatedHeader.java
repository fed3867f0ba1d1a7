package dev.freshet.chunker.split;

/**
 * A table's header or a code block's fence, to repeat before each passage that starts after it.
 *
 * @param from the offset at which the original ends
 */
record RepeatedHeader(String text, int tokens, int from) {
    static final RepeatedHeader NONE = new RepeatedHeader("", 0, 0);

    RepeatedHeader at(int offset) {
        return offset >= from ? this : NONE;
    }
}
