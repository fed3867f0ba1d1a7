package dev.freshet.extraction.office;

import dev.freshet.extraction.archive.Archive;
import dev.freshet.extraction.archive.Xml;
import dev.freshet.extraction.parts.Parts;
import dev.freshet.extraction.table.Area;
import dev.freshet.extraction.table.CellStyle;
import dev.freshet.extraction.table.Sheet;
import java.io.IOException;
import java.util.Set;

/** Reads what lies beside a sheet's cells in a zipped workbook: notes, drawings and the ranges of tables. */
final class SheetParts {
    private SheetParts() {}

    static void read(Archive archive, String part, Sheet sheet, Parts parts) throws IOException {
        Xml threads = archive.tree(archive.related(part, "threadedComment"));
        Set<String> threaded = threads.allBy("threadedComment", "ref").keySet();
        threads.all("threadedComment")
                .forEach(comment -> note(comment, comment.at("text").text(), sheet));
        for (Archive.Relation relation : archive.relations(part)) {
            boolean isXml = !relation.part().endsWith(".bin");
            switch (relation.kind()) {
                case "drawing" ->
                    new Drawings(archive, relation.part(), parts)
                            .write(archive.tree(relation.part()), sheet.drawings());
                case "comments" -> {
                    // A thread is repeated as a note for older programs, behind an apology.
                    (isXml ? archive.tree(relation.part()) : Xml.NONE)
                            .all("comment").stream()
                                    .filter(comment -> !threaded.contains(comment.attribute("ref")))
                                    .forEach(comment -> note(
                                            comment,
                                            RichString.of(comment.at("text")).show(CellStyle.PLAIN),
                                            sheet));
                }
                case "table" -> {
                    Xml table = isXml ? archive.tree(relation.part()) : Xml.NONE;
                    Area.parse(table.attribute("ref"))
                            .filter(unused -> table.number("headerRowCount", 1) > 0)
                            .ifPresent(sheet::declareTable);
                }
                case "oleObject", "package" -> parts.unread(Parts.OBJECTS);
                case "control", "ctrlProp" -> parts.unread("form controls");
                default -> {}
            }
        }
    }

    private static void note(Xml comment, String text, Sheet sheet) {
        Area.parse(comment.attribute("ref")).ifPresent(cell -> sheet.note(cell.firstRow(), cell.firstColumn(), text));
    }
}
