<?php
// SimpleSAMLphp as a proxy between the conformance suite's SPs and its member states.
$folder = getenv('SIMPLESAMLPHP_CONFIG_DIR');
$config = [
    'baseurlpath' => getenv('PROXY_URL') . '/',
    'certdir' => $folder, 'tempdir' => $folder, 'metadatadir' => $folder, 'session.phpsession.savepath' => $folder,
    'secretsalt' => 'for this test only', 'timezone' => 'UTC', 'logging.handler' => 'errorlog',
    'session.cookie.secure' => false, 'enable.saml20-idp' => true, 'showerrors' => true,
    'metadata.sources' => [
        ['type' => 'flatfile'],
        ['type' => 'xml', 'file' => "$folder/suite/service-providers.xml"],
        ['type' => 'xml', 'file' => "$folder/suite/countries.xml"],
    ],
];
