@echo off
rem Runs dgmtap from the bin\ of an unpacked archive.
setlocal
set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java"
"%java%" %JAVA_OPTS% -jar "%~dp0..\lib\dgmtap.jar" %*
exit /b %ERRORLEVEL%
