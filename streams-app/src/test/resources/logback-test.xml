<configuration>
  <appender name="err" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%d{HH:mm:ss.SSS} %level %logger{0}: %msg%n%ex{short}</pattern>
    </encoder>
  </appender>
  <logger name="io.jobgate" level="WARN"/>
  <root level="${kafka.logs:-OFF}">
    <appender-ref ref="err"/>
  </root>
</configuration>
