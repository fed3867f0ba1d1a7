<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.springframework.boot</groupId>
    <artifactId>spring-boot-starter-parent</artifactId>
    <version>4.1.3</version>
    <relativePath/>
  </parent>

  <groupId>dev.freshet</groupId>
  <artifactId>freshet-parent</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>
  <description>A Kafka pipeline that keeps a search index true to its sources</description>

  <licenses>
    <license>
      <name>Apache-2.0</name>
      <url>https://www.apache.org/licenses/LICENSE-2.0</url>
    </license>
  </licenses>

  <modules>
    <module>schemas</module>
    <module>backbone</module>
    <module>models</module>
    <module>index</module>
    <module>sink-milvus</module>
    <module>connectors</module>
    <module>chunker-stream</module>
    <module>embedder-stream</module>
    <module>query-service</module>
    <module>app</module>
  </modules>

  <properties>
    <java.version>17</java.version>
    <!-- Debezium 3.6 fails at run time on Kafka 4.4. -->
    <kafka.version>4.3.1</kafka.version>
    <avro.version>1.12.2</avro.version>
    <commonmark.version>0.33.0</commonmark.version>
    <langchain4j.version>1.11.0</langchain4j.version>
    <!-- Lucene 10 and Error Prone 2.43 need Java 21. -->
    <lucene.version>9.12.3</lucene.version>
    <error-prone.version>2.42.0</error-prone.version>
    <milvus.version>2.6.22</milvus.version>
    <nullaway.version>0.14.4</nullaway.version>
    <!-- ONNX Runtime 1.29 contains a telemetry uploader. -->
    <onnxruntime.version>1.24.2</onnxruntime.version>
    <palantir-java-format.version>2.103.0</palantir-java-format.version>
    <picocli.version>4.7.7</picocli.version>
    <spotless.version>3.11.0</spotless.version>

    <error-prone.options>-XepDisableWarningsInGeneratedCode -Xep:MissingSummary:OFF -XepExcludedPaths:.*/target/generated-sources/.*</error-prone.options>
    <nullaway.options>-Xep:NullAway:ERROR -XepOpt:NullAway:AnnotatedPackages=dev.freshet -XepOpt:NullAway:UnannotatedSubPackages=dev.freshet.schemas.avro -XepOpt:NullAway:AcknowledgeRestrictiveAnnotations=true</nullaway.options>
  </properties>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>dev.freshet</groupId>
        <artifactId>freshet-schemas</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.freshet</groupId>
        <artifactId>freshet-backbone</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.freshet</groupId>
        <artifactId>freshet-models</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.freshet</groupId>
        <artifactId>freshet-index</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.freshet</groupId>
        <artifactId>freshet-sink-milvus</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.freshet</groupId>
        <artifactId>freshet-connectors</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.freshet</groupId>
        <artifactId>freshet-chunker-stream</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.freshet</groupId>
        <artifactId>freshet-embedder-stream</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.freshet</groupId>
        <artifactId>freshet-query-service</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.langchain4j</groupId>
        <artifactId>langchain4j-bom</artifactId>
        <version>${langchain4j.version}</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
      <dependency>
        <groupId>com.microsoft.onnxruntime</groupId>
        <artifactId>onnxruntime</artifactId>
        <version>${onnxruntime.version}</version>
      </dependency>
      <dependency>
        <groupId>com.atlassian.oai</groupId>
        <artifactId>swagger-request-validator-core</artifactId>
        <version>2.46.0</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.assertj</groupId>
      <artifactId>assertj-core</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-jar-plugin</artifactId>
          <configuration>
            <!-- Other modules name the test jars, so they must exist even when tests are not compiled. -->
            <skip>false</skip>
          </configuration>
        </plugin>
        <plugin>
          <artifactId>maven-surefire-plugin</artifactId>
          <configuration>
            <!-- Tests are short and start much: the optimising compiler costs them more than it saves. -->
            <argLine>-Xmx2g -XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=200m</argLine>
            <redirectTestOutputToFile>true</redirectTestOutputToFile>
            <systemPropertyVariables>
              <!-- Without it, DJL's tokenizer calls a cloud metadata address. -->
              <ai.djl.offline>true</ai.djl.offline>
              <freshet.test.fork>-${surefire.forkNumber}</freshet.test.fork>
            </systemPropertyVariables>
          </configuration>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>

  <profiles>
    <!-- On unless -Dquick is given, as ./freshet does: running needs no formatter or linter. -->
    <profile>
      <id>checks</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <showWarnings>true</showWarnings>
              <failOnWarning>true</failOnWarning>
              <compilerArgs>
                <arg>-XDcompilePolicy=simple</arg>
                <arg>--should-stop=ifError=FLOW</arg>
                <arg>-Xplugin:ErrorProne ${error-prone.options} ${nullaway.options}</arg>
              </compilerArgs>
              <annotationProcessorPaths>
                <path>
                  <groupId>com.google.errorprone</groupId>
                  <artifactId>error_prone_core</artifactId>
                  <version>${error-prone.version}</version>
                </path>
                <path>
                  <groupId>com.uber.nullaway</groupId>
                  <artifactId>nullaway</artifactId>
                  <version>${nullaway.version}</version>
                </path>
              </annotationProcessorPaths>
            </configuration>
            <executions>
              <execution>
                <id>default-testCompile</id>
                <configuration>
                  <compilerArgs combine.self="override">
                    <arg>-XDcompilePolicy=simple</arg>
                    <arg>--should-stop=ifError=FLOW</arg>
                    <arg>-Xplugin:ErrorProne ${error-prone.options} -Xep:NullAway:OFF</arg>
                  </compilerArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <groupId>com.diffplug.spotless</groupId>
            <artifactId>spotless-maven-plugin</artifactId>
            <version>${spotless.version}</version>
            <configuration>
              <java>
                <palantirJavaFormat>
                  <version>${palantir-java-format.version}</version>
                </palantirJavaFormat>
              </java>
            </configuration>
            <executions>
              <execution>
                <goals>
                  <goal>check</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
