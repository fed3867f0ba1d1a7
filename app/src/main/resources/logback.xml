<!-- Silent until a command that runs the pipeline says where its log goes: see Logging. -->
<configuration>
  <statusListener class="ch.qos.logback.core.status.NopStatusListener"/>
  <logger name="dev.freshet" level="INFO"/>
  <root level="WARN"/>
</configuration>
