package dev.freshet.query.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LanguagesTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "Wie viele Urlaubstage habe ich?",
                "Was kostet das Mittagessen?",
                "Combien de jours de congé ai-je ?",
                "¿Cuándo cierra la oficina?",
                "Hoeveel vakantiedagen heb ik?",
                "Ile dni urlopu przysługuje pracownikowi?",
                "Сколько дней отпуска?",
                "VPN の設定方法"
            })
    void shouldKnowOtherLanguages(String text) {
        assertThat(Languages.isForeign(text)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Do I need kubectl on minikube?",
                "do we use istio",
                "Was Möngke a khan?",
                "reimbursment for travle how long",
                "asdf qwerty zxcv",
                "PAY-123",
                ""
            })
    void shouldTakeJargonTyposAndNamesForEnglish(String text) {
        assertThat(Languages.isForeign(text)).isFalse();
    }
}
