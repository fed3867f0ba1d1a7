package dev.freshet.extraction.office;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.extract.markdown.Inline;
import dev.freshet.connectors.extract.markdown.Markdown;
import java.util.ArrayList;
import java.util.List;

/** Writes a presentation: a page and a heading for each slide, with its notes beneath it. */
final class Slides {
    private final Markdown out = new Markdown();
    private final List<Integer> offsets = new ArrayList<>();
    private String firstTitle = "";
    private boolean hasText;

    /** @param body what the slide shows below its title */
    void add(String title, Markdown body, String notes) {
        offsets.add(out.offset());
        firstTitle = offsets.size() == 1 ? Inline.oneLine(title) : firstTitle;
        // Without a heading of its own, a slide would be cited under the one before.
        out.heading(1, title.isBlank() ? "Slide " + offsets.size() : title);
        int start = out.offset();
        out.embed(body.toString(), 0);
        out.endList().paragraph(notes.isBlank() ? "" : "Notes: " + notes.strip());
        hasText |= !title.isBlank() || out.offset() > start;
    }

    Content finish() {
        return new Content(hasText ? out.toString() : "")
                .pageOffsets(offsets)
                .title(firstTitle)
                .type("presentation");
    }
}
