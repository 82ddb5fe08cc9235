//! The dependencies that Yarn 2+ and pnpm add to packages that are known to lack them.
//!
//! The facts are those of the package `@yarnpkg/extensions`, from Yarn 3.2 to Yarn 4.18. The versions
//! that each applies to are left out, because they differ between releases.

use crate::specifier::split_name;

/// Each package, with what may be added to it. Sorted by package.
const ADDED: &[(&str, &[&str])] = &[
    ("@babel/parser", &["@babel/types@^7.8.3"]),
    ("@cypress/snapshot", &["debug@^3.2.7"]),
    ("@google-cloud/firestore", &["protobufjs@^6.8.6"]),
    ("@npmcli/metavuln-calculator", &["json-parse-even-better-errors@^2.3.1"]),
    ("@playwright/test", &["jest-matcher-utils@^26.4.2"]),
    ("@pm2/agent", &["debug@*"]),
    ("@rebass/forms", &["@styled-system/should-forward-prop@^5.0.0"]),
    ("@vue/cli-plugin-typescript", &["babel-loader@^8.1.0", "@babel/core@^7.12.16"]),
    ("@vuetify/cli-plugin-utils", &["semver@^6.3.0"]),
    ("@webpack-cli/package-utils", &["cross-spawn@^7.0.3"]),
    (
        "babel-plugin-remove-graphql-queries",
        &["@babel/runtime@^7.14.8", "gatsby-core-utils@^2.8.0-next.1", "@babel/types@^7.15.4"],
    ),
    ("babel-preset-gatsby-package", &["@babel/runtime@^7.14.8"]),
    (
        "babel-preset-react-app",
        &[
            "@babel/plugin-proposal-private-property-in-object@^7.16.0",
            "@babel/plugin-proposal-private-property-in-object@^7.16.7",
        ],
    ),
    ("bin-links", &["mkdirp-infer-owner@^1.0.2"]),
    ("cacheable-lookup", &["@types/keyv@^3.1.1"]),
    ("cordova-ios", &["underscore@^1.9.2"]),
    ("cordova-lib", &["underscore@^1.9.2"]),
    ("create-gatsby", &["@babel/runtime@^7.14.8"]),
    ("elm-webpack-loader", &["temp@^0.9.4"]),
    ("eslint-import-resolver-vite", &["debug@^4.3.4", "resolve@^1.22.8"]),
    ("focus-trap-react", &["tabbable@^5.3.2"]),
    ("gatsby-admin", &["@babel/runtime@^7.14.8"]),
    ("gatsby-cli", &["@babel/runtime@^7.14.8"]),
    ("gatsby-core-utils", &["@babel/runtime@^7.14.8", "got@8.3.2"]),
    ("gatsby-design-tokens", &["@babel/runtime@^7.14.8"]),
    ("gatsby-legacy-polyfills", &["@babel/runtime@^7.14.8"]),
    ("gatsby-plugin-benchmark-reporting", &["@babel/runtime@^7.14.8"]),
    ("gatsby-plugin-gatsby-cloud", &["gatsby-core-utils@^2.13.0-next.0"]),
    ("gatsby-plugin-graphql-config", &["@babel/runtime@^7.14.8"]),
    ("gatsby-plugin-i18n", &["ramda@^0.24.1"]),
    ("gatsby-plugin-image", &["@babel/runtime@^7.14.8"]),
    ("gatsby-plugin-mdx", &["@babel/runtime@^7.14.8", "mkdirp@^1.0.4"]),
    ("gatsby-plugin-netlify", &["gatsby-core-utils@^2.13.0-next.0"]),
    ("gatsby-plugin-netlify-cms", &["@babel/runtime@^7.14.8"]),
    ("gatsby-plugin-no-sourcemaps", &["@babel/runtime@^7.14.8"]),
    ("gatsby-plugin-page-creator", &["@babel/runtime@^7.14.8", "fs-extra@^10.1.0"]),
    ("gatsby-plugin-preact", &["@babel/runtime@^7.14.8"]),
    ("gatsby-plugin-preload-fonts", &["@babel/runtime@^7.14.8"]),
    ("gatsby-plugin-schema-snapshot", &["@babel/runtime@^7.14.8"]),
    ("gatsby-plugin-sharp", &["debug@^4.3.1"]),
    ("gatsby-plugin-styletron", &["@babel/runtime@^7.14.8"]),
    ("gatsby-plugin-subfont", &["@babel/runtime@^7.14.8"]),
    ("gatsby-plugin-utils", &["@babel/runtime@^7.14.8", "fastq@^1.13.0"]),
    ("gatsby-react-router-scroll", &["prop-types@^15.7.2"]),
    ("gatsby-recipes", &["@babel/runtime@^7.14.8"]),
    ("gatsby-remark-prismjs", &["lodash@^4"]),
    ("gatsby-source-apiserver", &["babel-polyfill@^6.26.0"]),
    ("gatsby-source-shopify", &["@babel/runtime@^7.14.8"]),
    ("gatsby-source-wikipedia", &["@babel/runtime@^7.14.8"]),
    ("gatsby-transformer-screenshot", &["@babel/runtime@^7.14.8"]),
    ("gatsby-worker", &["@babel/runtime@^7.14.8"]),
    ("got", &["@types/responselike@^1.0.0", "@types/keyv@^3.1.1"]),
    ("jest-vue-preprocessor", &["@babel/core@7.8.7", "@babel/template@7.8.6"]),
    ("jss-plugin-rule-value-function", &["tiny-warning@^1.0.2"]),
    ("material-table", &["@babel/runtime@^7.11.2"]),
    ("mqtt", &["duplexify@^4.1.1"]),
    ("notistack", &["csstype@^3.0.10"]),
    ("query-ast", &["lodash@^4.17.21"]),
    ("react-bootstrap-table2-paginator", &["classnames@^2.2.6"]),
    ("react-instantsearch-dom", &["react-fast-compare@^3.0.0"]),
    ("scss-parser", &["lodash@^4.17.21"]),
    ("skypack", &["tar@^6.1.0"]),
    ("snowpack", &["node-gyp@^7.1.0", "magic-string@^0.25.7"]),
    ("sodium", &["node-gyp@^3.8.0"]),
    ("terser", &["acorn@^8.5.0"]),
    ("testcafe", &["@babel/plugin-transform-for-of@^7.12.1", "@babel/runtime@^7.12.5"]),
    ("testcafe-legacy-api", &["testcafe-hammerhead@^17.0.1", "read-file-relative@^1.2.0"]),
    (
        "typescript-language-server",
        &["vscode-jsonrpc@^5.0.1", "vscode-languageserver-protocol@^3.15.0"],
    ),
    ("unified", &["@types/unist@^2.0.0"]),
    ("useragent", &["request@^2.88.0", "yamlparser@0.0.x", "semver@5.5.x"]),
    ("vue-cli-plugin-vuetify", &["semver@^6.3.0", "null-loader@^3.0.0"]),
    ("winston-transport", &["logform@^2.2.0"]),
];

/// The names and ranges that may be added to some version of `package`.
pub fn builtin_extensions(package: &str) -> impl Iterator<Item = (&'static str, &'static str)> {
    let added = match ADDED.binary_search_by_key(&package, |(name, _)| name) {
        Ok(index) => ADDED[index].1,
        Err(_) => &[],
    };
    added.iter().map(|descriptor| {
        let (name, range) = split_name(descriptor);
        (name, range.unwrap_or_default())
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_table_is_sorted_for_the_binary_search() {
        assert!(super::ADDED.is_sorted_by(|a, b| a.0 < b.0));
    }
}
