// Bundles the playground's page into dist/playground.
