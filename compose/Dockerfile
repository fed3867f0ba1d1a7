# Build from the repository's root: docker build -f compose/Dockerfile -t freshet .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
RUN mvn -B -q -Dquick -Dmaven.test.skip -Dassembly.formats=dir package \
    && mv app/target/freshet-*/freshet-* /opt/freshet

FROM eclipse-temurin:17-jre
# curl is for the health checks, and Tesseract for scanned pages.
RUN apt-get update \
    && apt-get install -y --no-install-recommends curl tesseract-ocr tesseract-ocr-eng \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --system --uid 10001 --home-dir /var/lib/freshet --create-home freshet
COPY --from=build /opt/freshet /opt/freshet
ENV PATH="/opt/freshet/bin:$PATH"
USER 10001
WORKDIR /var/lib/freshet
EXPOSE 8080
ENTRYPOINT ["freshet"]
CMD ["up", "--host", "0.0.0.0"]
