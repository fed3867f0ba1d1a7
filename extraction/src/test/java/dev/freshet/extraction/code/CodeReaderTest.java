package dev.freshet.extraction.code;

import static dev.freshet.extraction.Samples.read;
import static dev.freshet.extraction.Samples.sections;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.connectors.Content;
import dev.freshet.schemas.avro.OutlineEntry;
import dev.freshet.schemas.avro.Syntax;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class CodeReaderTest {
    @Test
    void shouldGiveAJavaSymbolItsCommentAndAnnotations() {
        String source = """
                package a;

                /** Bills. { */
                public class Billing<T extends Comparable<T>> {
                    static final String[] OPEN = {"{", "class Fake {"}; // trailing
                    char close = '}';

                    /**
                     * Charges.

                     */
                    @Retry(on = {A.class, B.class})
                    public <R> Map<String, List<R>> charge(int cents) throws IOException {
                        run(new Runnable() { public void run() {} });
                    }

                    private int count;

                    @Deprecated
                    record Line(int cents) {
                        Line negate() { return null; }
                    }
                }
                """;
        Content content = read("Billing.java", source);

        assertThat(content.text()).isEqualTo(source);
        assertThat(content.syntax()).isEqualTo(Syntax.CODE);
        assertThat(content.type()).isEqualTo("code");
        assertThat(content.metadata()).containsEntry("language", List.of("java"));
        assertThat(sections(content))
                .containsExactly(
                        "Billing @ /** Bills. { */",
                        "Billing > charge @ /**",
                        "Billing @ private int count;",
                        "Billing > Line @ @Deprecated",
                        "Billing > Line > negate @ Line negate() { return null; }");
    }

    @Test
    void shouldReadCSharp() {
        assertThat(sections(read("A.cs", """
                namespace Shop.Billing
                {
                    public class Invoice : Base
                    {
                        #region Don't {
                        public string Path { get; set; } = @"C:\\";
                        /// <summary>Sums.</summary>
                        [HttpGet("{id}")]
                        public object Total<T>(T x) where T : class
                        {
                            return $"{(x == null ? "}" : "b")} {{";
                        }
                        public (int, int) Split() => (1, 2);
                    }
                }
                """)))
                .containsExactly(
                        "Invoice @ public class Invoice : Base",
                        "Invoice > Total @ /// <summary>Sums.</summary>",
                        "Invoice > Split @ public (int, int) Split() => (1, 2);");
    }

    @Test
    void shouldReadTypeScriptWithoutSemicolons() {
        assertThat(sections(read("a.tsx", """
                import { a } from './a'
                const brace = /[/{]/
                export interface Props { id: string }
                // Loads.
                export const load = async ({ id }: Props): Promise<void> => {
                  return `${id ? `}` : '{'}`
                }
                export default function Page(): { a: 1 } {
                  return <p>Don't {a('x')} see https://example.com {a}</p>
                }
                @Component({ selector: 'x' })
                class Cart {
                  items = []
                  @Input()
                  async add(item: Item) { if (item) {} }
                  clear = () => {}
                }
                start()
                """)))
                .containsExactly(
                        "Props @ export interface Props { id: string }",
                        "load @ // Loads.",
                        "Page @ export default function Page(): { a: 1 } {",
                        "Cart @ @Component({ selector: 'x' })",
                        "Cart > add @ @Input()",
                        "Cart > clear @ clear = () => {}",
                        " @ start()");
    }

    @Test
    void shouldLookIntoWrappersAndObjectsOfJavaScript() {
        assertThat(sections(read("a.js", """
                (function ($) {
                  Cart.prototype.add = function (x) {};
                  const api = {
                    get(id) {},
                    put: (id) => {},
                  };
                })(jQuery);
                """)))
                .map(section -> section.replaceAll(" @.*", ""))
                .startsWith("add", "api", "api > get", "api > put");
    }

    @Test
    void shouldPutAGoMethodUnderItsType() {
        assertThat(sections(read("a.go", """
                package a

                type Store[T any] struct {
                    name string `json:"{"`
                }

                // Get gets.
                func (s *Store[T]) Get(k string) interface{} {
                    return '{'
                }

                func main() {}
                """)))
                .containsExactly(
                        "Store @ type Store[T any] struct {", "Store > Get @ // Get gets.", "main @ func main() {}");
    }

    @Test
    void shouldReadPythonByIndentation() {
        assertThat(sections(read("tool", """
                #!/usr/bin/env python3
                import os

                class Cart:
                    '''
                def fake(): pass
                    '''
                    # Adds.
                    @retry(
                times=3)
                    async def add(self):
                        def inner(): pass

                if __name__ == "__main__":
                    pass
                """)))
                .containsExactly("Cart @ class Cart:", "Cart > add @ # Adds.", " @ if __name__ == \"__main__\":");
    }

    @Test
    void shouldKeepStatementsWithinTheirSqlRoutine() {
        assertThat(sections(read("a.sql", """
                -- Plans; create table fake
                CREATE TABLE IF NOT EXISTS public."plans" (note text DEFAULT 'it''s; create view v');
                INSERT INTO plans VALUES ('x');
                create or replace function bill() returns void as $$ begin create table t(); end $$ language plpgsql;
                CREATE PROCEDURE [dbo].[Close] AS
                BEGIN
                  SELECT CASE WHEN 1 = 1 THEN 1 END;
                  CREATE TABLE #scratch (id int);
                END
                GO
                CREATE UNIQUE INDEX by_note ON plans (note);
                """)))
                .map(section -> section.replaceAll("(@ \\S+).*", "$1"))
                .containsExactly(
                        "public.plans @ --", " @ INSERT", "bill @ create", "dbo.Close @ CREATE", "by_note @ CREATE");
    }

    @Test
    void shouldOutlineAnyJumbleInOrder() {
        List<String> parts = List.of(
                "{",
                "}",
                "(",
                ")",
                "\"",
                "'",
                "`",
                "${",
                "/*",
                "*/",
                "//",
                "/",
                "\\",
                "\n",
                " ",
                ";",
                "class A ",
                "def f",
                "func ",
                "f()",
                "=>",
                "=",
                "@",
                "#",
                "$$",
                "create table t",
                "\"\"\"",
                ":",
                "<",
                ",");
        Random random = new Random(7);
        for (int round = 0; round < 150; round++) {
            String source =
                    random.ints(60, 0, parts.size()).mapToObj(parts::get).collect(Collectors.joining());
            for (Language language : Language.values()) {
                assertThat(CodeReader.read(source, language).outline())
                        .map(OutlineEntry::getOffset)
                        .isSorted()
                        .doesNotHaveDuplicates()
                        .allMatch(offset -> offset >= 0 && offset < source.length());
            }
        }
    }
}
