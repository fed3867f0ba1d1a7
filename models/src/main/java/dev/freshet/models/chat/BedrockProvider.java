package dev.freshet.models.chat;

import dev.freshet.models.aws.Bedrock;
import dev.freshet.models.remote.CallFailure;
import dev.langchain4j.model.bedrock.BedrockStreamingChatModel;
import dev.langchain4j.model.chat.StreamingChatModel;
import dev.langchain4j.model.chat.request.ChatRequestParameters;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import software.amazon.awssdk.awscore.exception.AwsErrorDetails;
import software.amazon.awssdk.awscore.exception.AwsServiceException;
import software.amazon.awssdk.services.bedrockruntime.BedrockRuntimeAsyncClient;
import software.amazon.awssdk.services.bedrockruntime.model.ConverseStreamRequest;
import software.amazon.awssdk.services.bedrockruntime.model.ConverseStreamResponseHandler;

/** Bedrock's ConverseStream API. */
final class BedrockProvider implements Provider {
    private final ChatSpec spec;
    private final BedrockRuntimeAsyncClient client;

    BedrockProvider(ChatSpec spec) {
        this.spec = spec;
        this.client = new Bedrock("chat", spec.region(), spec.baseUrl(), spec.apiKey(), spec.aws())
                .open(spec.maxResponseBytes());
    }

    @Override
    public StreamingChatModel modelFor(PendingReply reply) {
        OneCall call = new OneCall(reply);
        reply.explainErrorsWith(call::explain);
        return BedrockStreamingChatModel.builder()
                .client(call)
                .modelId(spec.model())
                .defaultRequestParameters(ChatRequestParameters.builder()
                        .maxOutputTokens(spec.maxTokens())
                        .temperature(spec.temperature())
                        .build())
                .build();
    }

    @Override
    public void close() {
        client.close();
    }

    /** Keeps hold of the call, which LangChain4j lets go of. */
    private final class OneCall implements BedrockRuntimeAsyncClient {
        private final PendingReply reply;
        private volatile boolean streaming;

        OneCall(PendingReply reply) {
            this.reply = reply;
        }

        @Override
        public CompletableFuture<Void> converseStream(
                ConverseStreamRequest request, ConverseStreamResponseHandler model) {
            CompletableFuture<Void> call = client.converseStream(
                    request,
                    ConverseStreamResponseHandler.builder()
                            .onEventStream(events -> {
                                streaming = true;
                                model.onEventStream(events);
                            })
                            .build());
            reply.onRelease(() -> call.cancel(true));
            // This counts only if the model has not ended the reply first.
            return call.thenRun(() -> reply.fail(ChatErrors.CUT));
        }

        String explain(Throwable error) {
            Optional<AwsServiceException> refusal = CallFailure.cause(error, AwsServiceException.class);
            if (refusal.isPresent()) {
                return explainRefusal(refusal.get());
            }
            return CallFailure.cause(error, CallFailure.class)
                    .map(failure -> streaming && !failure.isLasting() ? ChatErrors.CUT : failure.getMessage())
                    .orElse(ChatErrors.FORMAT);
        }

        private String explainRefusal(AwsServiceException refusal) {
            int status = refusal.statusCode();
            AwsErrorDetails details = refusal.awsErrorDetails();
            String said = details == null ? "" : details.errorCode() + " " + details.errorMessage();
            if (streaming) {
                return ChatErrors.errorEvent(said);
            }
            return status == 401 || status == 403
                    ? "answered %d: %s".formatted(status, Bedrock.DENIED)
                    : ChatErrors.refusal(status, said);
        }

        @Override
        public String serviceName() {
            return client.serviceName();
        }

        @Override
        public void close() {}
    }
}
