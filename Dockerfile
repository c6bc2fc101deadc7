FROM maven:3.9.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
# Tests and linters are left to `mvn verify`.
RUN mvn -B -q -pl streams-app -am package -Dmaven.test.skip -Dspotless.check.skip \
    '-Derrorprone.args=-Xplugin:ErrorProne -XepExcludedPaths:.*'

FROM eclipse-temurin:17.0.15_6-jre-jammy
RUN useradd --system --uid 10001 jobgate && install -d -o jobgate /var/lib/jobgate
COPY --from=build /src/streams-app/target/jobgate.jar /opt/jobgate.jar
USER 10001
ENV JOBGATE_STATE_DIR=/var/lib/jobgate
ENV JOBGATE_HTTP_HOST=0.0.0.0
# Here, so that a value of one's own replaces it: Java refuses a second choice of collector.
ENV JAVA_TOOL_OPTIONS=-XX:+UseParallelGC
VOLUME /var/lib/jobgate
EXPOSE 8080
# RocksDB's memory is outside the heap. The shell only expands JOBGATE_CLASSPATH; exec lets Java receive SIGTERM.
ENTRYPOINT ["bash", "-c", "exec java -XX:MaxRAMPercentage=40 -XX:+ExitOnOutOfMemoryError -cp \"/opt/jobgate.jar${JOBGATE_CLASSPATH:+:$JOBGATE_CLASSPATH}\" io.jobgate.cli.Jobgate \"$@\"", "jobgate"]
CMD ["run"]
