package dev.freshet.models.remote;

import dev.langchain4j.http.client.HttpClient;
import dev.langchain4j.http.client.HttpClientBuilder;
import java.time.Duration;

/** LangChain4j takes a client only by way of a builder. This is both, and keeps the timeout that it was given. */
public abstract class ReadyClient implements HttpClientBuilder, HttpClient {
    private final Duration timeout;

    protected ReadyClient(Duration timeout) {
        this.timeout = timeout;
    }

    @Override
    public final Duration connectTimeout() {
        return timeout;
    }

    @Override
    public final HttpClientBuilder connectTimeout(Duration ignored) {
        return this;
    }

    @Override
    public final Duration readTimeout() {
        return timeout;
    }

    @Override
    public final HttpClientBuilder readTimeout(Duration ignored) {
        return this;
    }

    @Override
    public final HttpClient build() {
        return this;
    }
}
