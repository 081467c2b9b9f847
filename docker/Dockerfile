FROM node:20-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json setup.mjs ./
RUN npm ci --no-audit --no-fund
COPY . .
RUN npm run build
RUN npm prune --omit=dev --ignore-scripts --no-audit --no-fund

FROM node:20-bookworm-slim
RUN apt-get update \
  && apt-get install -y --no-install-recommends cvc5 tini \
  && rm -rf /var/lib/apt/lists/* \
  && install -d -o node -g node /data
WORKDIR /app
COPY --from=build /app/package.json package.json
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY --from=build /app/docker/health.mjs health.mjs
# The workers' health port is the API's port, so that one check serves both.
ENV NODE_ENV=production TIGHTSPEC_HOST=0.0.0.0 TIGHTSPEC_PORT=8080 TIGHTSPEC_HEALTH_PORT=8080 TIGHTSPEC_DATA=/data
USER node
EXPOSE 8080
HEALTHCHECK --interval=5s --timeout=5s --start-period=30s CMD ["node", "health.mjs"]
ENTRYPOINT ["tini", "--", "node", "dist/server/cli/main.js"]
CMD ["serve"]
