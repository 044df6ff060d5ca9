<!-- Only names the jars that Judge.java and ROBOT run on. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>ontopart</groupId>
  <artifactId>owl-api-judge</artifactId>
  <version>0</version>
  <dependencies>
    <dependency>
      <groupId>org.obolibrary.robot</groupId>
      <artifactId>robot-command</artifactId>
      <version>1.9.6</version>
    </dependency>
  </dependencies>
</project>
