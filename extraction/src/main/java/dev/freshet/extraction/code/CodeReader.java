package dev.freshet.extraction.code;

import dev.freshet.connectors.Content;
import dev.freshet.schemas.avro.Syntax;

/** Keeps source code as it is, and outlines its symbols. Code that does not compile gets a rougher outline. */
public final class CodeReader {
    private CodeReader() {}

    public static Content read(String text, Language language) {
        Outline outline = new Outline();
        switch (language.family) {
            case BRACES, BRACES_AND_LINES -> new BraceSymbols(new MaskedCode(text, language), language, outline).find();
            case INDENTED -> IndentedSymbols.find(new MaskedCode(text, language), outline);
            case SQL -> new SqlSymbols(new MaskedCode(text, language), outline).find();
            case FLAT -> {}
        }
        return new Content(text)
                .syntax(Syntax.CODE)
                .firstLine(1)
                .outline(outline.entries())
                .type("code")
                .metadata("language", language.label);
    }
}
