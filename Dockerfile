# One image for identity and ext-authz, with `techcup` on its PATH.
# It builds from a checkout, and from the installed package, which has dist/ and no source.

FROM node:24-slim AS packages
WORKDIR /app
# The brackets make a file optional. npm never packs package-lock.json, so the package has a copy in dist/.
COPY package.json package-lock.jso[n] .npmr[c] dis[t]/packed-lock.json ./
RUN [ -e package-lock.json ] || mv packed-lock.json package-lock.json
# What only synth and the local stack use goes. A test keeps this list in step with the services' imports.
RUN npm pkg delete scripts devDependencies optionalDependencies \
      dependencies.cdk8s dependencies.cdk8s-plus-27 dependencies.constructs \
      dependencies.mailparser dependencies.smtp-server dependencies.@grafana/grafana-foundation-sdk

FROM packages AS build
RUN npm ci --ignore-scripts
COPY . .
# As under `npm ci`: compile, with no further install and no type declarations.
RUN if [ -d scripts ]; then rm -rf dist && npm_command=ci node scripts/build.mjs --prepare; fi

FROM packages AS dependencies
RUN npm pkg delete dependencies.esbuild \
 && npm ci --ignore-scripts \
 && find node_modules -type f \( -name '*.map' -o -name '*.d.ts' \) -delete

FROM node:24-slim
ENV NODE_ENV=production
WORKDIR /app
COPY --from=dependencies /app/node_modules node_modules
COPY --from=build /app/dist dist
RUN ln -s /app/dist/cli/main.js /usr/local/bin/techcup
# Numeric, or Kubernetes cannot tell that it is not root.
USER 1000:1000
EXPOSE 8081 8090 9090
CMD ["node", "dist/identity/main.js"]
