<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dgmtap</groupId>
    <artifactId>dgmtap</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>dgmtap-tui</artifactId>
  <description>Screens. They are handed messages, and never open a socket.</description>

  <properties>
    <!-- The tests are over before the optimising compiler could repay its time. -->
    <argLine>-XX:TieredStopAtLevel=1 ${test.options}</argLine>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dgmtap</groupId>
      <artifactId>dgmtap-dissector</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.googlecode.lanterna</groupId>
      <artifactId>lanterna</artifactId>
      <version>3.1.5</version>
    </dependency>
  </dependencies>
</project>
