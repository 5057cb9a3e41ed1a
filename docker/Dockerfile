# From the top of the repository: docker build -f docker/Dockerfile -t tappet .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish app -c Release -o /published

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /published /opt/tappet

# A new volume takes its owner from the folder that it is mounted on.
RUN install -d -o "$APP_UID" -g "$APP_UID" /settings /data
USER $APP_UID
WORKDIR /data
ENTRYPOINT ["/opt/tappet/tappet"]
