package dev.freshet.extraction.table;

import static dev.freshet.extraction.Samples.read;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.connectors.extract.markdown.Markdown;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SheetTest {
    /** Rows end at a slash, and one that starts with a star is bold. */
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            *Item,Q1,,Q2,Q3/Pens,1,,3,4/Ink,5,,7,8//*Total,6,,10,12 ; Item,Q1,Q2,Q3
            *Name,Days/Ann,3//*Asia,9/Cy,9                          ; Name,Days
            *Name,Team/Ann,Ops//Bo,Dev/Cy,Dev//Source: HR           ; Name,Team
            *Name,Team/Ann,Ops//*Site,Manager/Oslo,Kim              ; Name,Team + Site,Manager
            *Name,Days/Ann,3/Bo,4/*Site,Manager/Oslo,Kim            ; Name,Days + Site,Manager
            Team,Seats,Open/Ops,4,1//Cost,2025,2026/Travel,900,950  ; Team,Seats,Open + Cost,2025,2026
            *Name,Days/Ann,3//*Size,10,20/Bolt,3,5                  ; Name,Days + Size,10,20
            *Key,Owner/Gate,Ann//Room,Floor,Seats,Wing/Oak,2,14,East; Key,Owner + Room,Floor,Seats,Wing
            City,Rate,,Grade,Class/Oslo,95,,Staff,Economy           ; City,Rate + Grade,Class
            City,Rate/Oslo,95,,Cap,Fee/Rome,70,,10,1/,,,20,2        ; City,Rate + Cap,Fee
            ,Mon,Tue/Early,Ann,Bo/Late,Cy,Di                        ; ,Mon,Tue
            ,Cost/Early,4/Late,5                                    ; ,Cost
            Plan,Price,,Term/,EUR,USD,/Pro,9,10,Year                ; Plan,Price EUR,Price USD,Term
            """)
    void shouldGiveEachTableItsOwnHeader(String layout, String headers) {
        Sheet sheet = new Sheet();
        String[] rows = layout.split("/", -1);
        for (int row = 0; row < rows.length; row++) {
            String[] cells = rows[row].replace("*", "").split(",", -1);
            for (int column = 0; column < cells.length; column++) {
                sheet.set(row, column, cells[column], rows[row].startsWith("*"));
            }
        }
        Markdown out = new Markdown();
        sheet.write("", out);

        assertThat(Pattern.compile("\\|(.*)\\|\n\\| ---")
                        .matcher(out.toString())
                        .results()
                        .map(header -> header.group(1).strip().replaceAll(" ?\\| ?", ","))
                        .collect(Collectors.joining(" + ")))
                .isEqualTo(headers);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0.0"%"               | 12.5    | 12.5%
            0.0\\%               | -12.5   | -12.5%
            0.0%" p.a."          | 0.08    | 8.0% p.a.
            0.0"%";(0.0"%");"-"  | -2      | (2.0%)
            0.0"%";(0.0"%");"-"  | 0       | -
            0.0,"k"              | 1234.56 | 1.2k
            0 "days"             | 30      | 30 days
            General" kg"         | 2.5     | 2.5 kg
            00000"-"000          | 1235    | 00001-235
            0.0 [$kWh]           | 3       | 3.0 kWh
            d "of" mmmm          | 45000   | 15 of March
            [h]:mm" h"           | 1.5     | 36:00 h
            """)
    void shouldShowTheWordsOfANumberFormatAsWords(String format, double value, String shown) {
        assertThat(new CellFormats(false).show(value, CellFormats.CUSTOM, format))
                .isEqualTo(shown);
    }

    @Test
    void shouldReadStylesAndNotesInExcelsOldXml() {
        assertThat(read("a.xls", """
                <Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"><Styles>
                <Style ss:ID="p"><NumberFormat ss:Format="Percent"/></Style></Styles><Worksheet ss:Name="S"><Table><Row>
                <Cell><Data>10<Sup>6</Sup><S>old</S></Data></Cell>
                <Cell ss:StyleID="p"><Data ss:Type="Number">0.5</Data><Comment><Data>Guess</Data></Comment></Cell>
                </Row></Table></Worksheet></Workbook>""").text()).contains("| 10^6 | 50.00% |", "Note on B1 (10^6, 50.00%): Guess");
    }
}
