<!-- Silent until a command that runs the pipeline says where its log goes: see Logging. -->
<configuration>
  <statusListener class="ch.qos.logback.core.status.NopStatusListener"/>
  <logger name="dev.freshet" level="INFO"/>
  <!-- These warn at every start of things that do not apply. -->
  <logger name="org.apache.kafka.streams.StreamsConfig" level="ERROR"/>
  <logger name="org.apache.kafka.controller.QuorumController" level="ERROR"/>
  <logger name="org.apache.catalina.loader.WebappClassLoaderBase" level="ERROR"/>
  <logger name="kafka.server.DefaultAutoTopicCreationManager" level="ERROR"/>
  <!-- Debezium quotes rows in its errors. Why it stopped shows as the source's last error. -->
  <logger name="io.debezium" level="OFF"/>
  <logger name="org.apache.kafka.connect" level="OFF"/>
  <!-- It logs what a provider says of a failure, which can echo a prompt. -->
  <logger name="software.amazon" level="WARN"/>
  <root level="WARN"/>
</configuration>
