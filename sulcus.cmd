@echo off
rem Runs Sulcus, after building it if the jar is missing or older than its sources.
rem SULCUS_JAVA_OPTIONS is passed to Java, for example -Xmx8g.
setlocal
set "SULCUS_ROOT=%~dp0"
set "JAR=%SULCUS_ROOT%target\Sulcus_.jar"
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"

if not exist "%JAR%" goto build
powershell -NoProfile -Command "Set-Location -LiteralPath $env:SULCUS_ROOT; $built = (Get-Item target\Sulcus_.jar).LastWriteTime; if (@(Get-Item pom.xml, plugins.config) + @(Get-ChildItem src\main -Recurse) | Where-Object { $_.LastWriteTime -gt $built }) { exit 1 }"
if not errorlevel 1 goto run

:build
echo Building Sulcus ... 1>&2
call mvn -B -q -f "%SULCUS_ROOT%pom.xml" -Dquick package 1>&2
if errorlevel 1 (
  if exist "%JAR%" del "%JAR%"
  echo Error: The build failed. It needs Maven and a JDK, version 17 or later. 1>&2
  exit /b 1
)

:run
if /i "%~1"=="imagej" goto imagej
set "ADDED="
if defined SULCUS_PLUGINS set "ADDED=;%SULCUS_PLUGINS%\*"
"%JAVA%" -XX:MaxRAMPercentage=70 %SULCUS_JAVA_OPTIONS% -cp "%JAR%;%SULCUS_ROOT%target\lib\*%ADDED%" sulcus.cli.Main %*
exit /b %errorlevel%

:imagej
if not exist "%SULCUS_ROOT%target\imagej\plugins" mkdir "%SULCUS_ROOT%target\imagej\plugins"
copy /y "%JAR%" "%SULCUS_ROOT%target\imagej\plugins" >nul
copy /y "%SULCUS_ROOT%target\entry\HandleExtraFileTypes.class" "%SULCUS_ROOT%target\imagej\plugins" >nul
if defined SULCUS_PLUGINS copy /y "%SULCUS_PLUGINS%\*.jar" "%SULCUS_ROOT%target\imagej\plugins" >nul
set ARGUMENTS=%*
rem -port0 keeps ImageJ from handing its arguments to another ImageJ, which lacks the plugin.
"%JAVA%" -XX:MaxRAMPercentage=70 %SULCUS_JAVA_OPTIONS% "-Dplugins.dir=%SULCUS_ROOT%target\imagej" -cp "%SULCUS_ROOT%target\lib\*" ij.ImageJ -port0 %ARGUMENTS:~6%
exit /b %errorlevel%
