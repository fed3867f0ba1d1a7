package dev.freshet.extraction.notebook;

import static dev.freshet.extraction.Samples.read;
import static dev.freshet.extraction.Samples.refusal;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.connectors.Content;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

public class NotebookReaderTest {
    public static final String NOTEBOOK = """
            {"cells": [
             {"cell_type": "markdown", "source": ["# Churn\\n", "It fell. ![plot](data:image/png;base64,iVBORw0KGgo=)"]},
             {"cell_type": "code", "source": "plot(churn)", "outputs": [
              {"output_type": "stream", "text": ["\\u001b[1m4 rows\\n"]},
              {"data": {"image/png": "iVBORw0KGgo=", "text/plain": ["<Figure size 640x480>"]}}]}],
             "metadata": {"language_info": {"name": "python"}}, "nbformat": 4}""";

    @ParameterizedTest
    @ValueSource(strings = {"a.ipynb", "a.json"})
    void shouldReadCellsWithoutPictures(String name) {
        Content content = read(name, NOTEBOOK);

        assertThat(content.title()).isEqualTo("Churn");
        assertThat(content.text())
                .isEqualTo("# Churn\nIt fell. ![plot]()\n\n```python\nplot(churn)\n```\n\n```\n4 rows\n```\n");
    }

    @Test
    void shouldTakeANotebookThatIsCutOffForHalfWritten() {
        assertThat(refusal("a.ipynb", NOTEBOOK.substring(0, 90).getBytes(UTF_8)).keepsLastVersion())
                .isTrue();
    }
}
