<?php
$eidas = 'http://eidas.europa.eu';
$requested = '';
foreach (['PersonIdentifier', 'CurrentFamilyName', 'CurrentGivenName', 'DateOfBirth'] as $name) {
    $requested .= "<e:RequestedAttribute Name='$eidas/attributes/naturalperson/$name' isRequired='true'"
        . " NameFormat='urn:oasis:names:tc:SAML:2.0:attrname-format:uri'/>";
}
$extension = fn (string $name, string $content) => new \SAML2\XML\Chunk(
    \SAML2\DOMDocumentFactory::fromString("<e:$name xmlns:e='$eidas/saml-extensions'>$content</e:$name>")->documentElement
);

$config = ['eidas' => [
    'saml:SP',
    'privatekey' => 'sp.key', 'certificate' => 'sp.crt', 'sign.authnrequest' => true, 'assertion.encryption' => true,
    'discoURL' => getenv('PROXY_URL') . '/countries',
    'ForceAuthn' => true,
    'AuthnContextClassRef' => "$eidas/LoA/substantial", 'AuthnContextComparison' => 'minimum',
    'saml:Extensions' => [$extension('SPType', 'public'), $extension('RequestedAttributes', $requested)],
]];
