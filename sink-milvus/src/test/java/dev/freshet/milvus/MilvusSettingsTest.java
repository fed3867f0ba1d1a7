package dev.freshet.milvus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.freshet.schemas.InvalidInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MilvusSettingsTest {

    @Test
    void shouldHideItsToken() {
        assertThat(new MilvusSettings("http://127.0.0.1:19530", "root:s3cret", null, "freshet").toString())
                .contains("127.0.0.1:19530")
                .doesNotContain("s3cret");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "milvus:19530", "http://", "http://a b", "http://root:s3cret@localhost:19530"})
    void shouldRefuseABadUriWithoutQuotingIt(String uri) {
        assertThatThrownBy(() -> new MilvusSettings(uri, null, null, "freshet"))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("'uri'")
                .hasMessageNotContaining("s3cret");
    }
}
