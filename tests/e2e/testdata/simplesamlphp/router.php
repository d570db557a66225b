<?php
// The country page, in the place of SimpleSAMLphp's list of entityIDs. All else is SimpleSAMLphp's own.
if (parse_url($_SERVER['REQUEST_URI'], PHP_URL_PATH) !== '/countries') {
    return false;
}
if (isset($_POST['country'])) {
    $node = "https://conformance.invalid/{$_POST['country']}/metadata";
    header("Location: {$_GET['return']}&{$_GET['returnIDParam']}=" . urlencode($node), true, 303);
    return;
}
echo '<form method="post" action="', htmlspecialchars($_SERVER['REQUEST_URI']), '">';
foreach (['XA', 'XB', 'XC', 'XD', 'XE', 'XF'] as $country) {
    echo "<button name='country' value='$country'>$country</button>";
}
