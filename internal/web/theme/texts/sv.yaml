site_name: Utländsk e-legitimation
language: Språk
accessibility: Tillgänglighetsredogörelse
privacy: Så används dina personuppgifter
operated_by: "Den här inloggningstjänsten drivs av {operator}."
logging_in_to: Du loggar in på
signing_for: Underskriften begärs av
message_from_service: Meddelande från tjänsten
cancel: Avbryt
return_to_service: Tillbaka till tjänsten

choose_title: Välj land
choose_lead: Välj det land som har utfärdat din e-legitimation.
choose_lead_signing: Legitimera dig först för att skriva under. Välj det land som har utfärdat din e-legitimation.
ping: Det här är ett test av anslutningen. Ingen loggas in.
search: Sök efter ett land
no_match: Inget land matchar din sökning.
last_used: Senast använt
no_countries: Inget land är tillgängligt just nu.
declined: Det landet kan inte användas för den här inloggningen.
fell_short: "{country} kunde inte identifiera dig på den tillitsnivå som tjänsten kräver. Försök med en annan e-legitimation eller gå tillbaka till tjänsten."
gave_up: "Du avbröt legitimeringen i {country}. Välj igen eller gå tillbaka till tjänsten."
pending: "Din identitet kontrolleras fortfarande i {country}. Kom tillbaka när det är klart, eller försök med en annan e-legitimation."
level_too_low: Erbjuder inte den tillitsnivå som tjänsten kräver
not_served: Inte tillgängligt för den här tjänsten
out_of_order: Inte tillgängligt just nu
test_country: Testland

register_in: "Saknar du e-legitimation? Registrera dig i {country}"
provider_title: Välj leverantör av e-legitimation
provider_lead: "Du kan legitimera dig för tjänsten hos de här leverantörerna i {country}."
provider_log_in: Logga in
provider_register: Registrera dig
other_country: Välj ett annat land

method_title: Hur vill du legitimera dig?
method_lead: "{country} erbjuder två sätt att legitimera sig. Välj samma sätt som förra gången om du har använt tjänsten tidigare."
method_eid: Nationell e-legitimation
method_wallet: EU:s digitala identitetsplånbok
wallet_warning: Med plånboken kan tjänsten se dig som en ny användare och inte hitta kontot som du använder med din nationella e-legitimation.
wallet_title: Öppna din identitetsplånbok
wallet_lead: Plånboksappen visar vilka uppgifter tjänsten ber om. I appen väljer du om du vill dela dem. Sedan kommer du tillbaka till den här webbläsaren.
wallet_open: Öppna plånboken
wallet_same_device: Om inget öppnas, börja om från tjänsten på den enhet där du har plånboksappen.
wallet_retry: Webbläsaren fick inget svar från någon plånbok. Tryck på knappen igen för att öppna en plånboksapp på den här enheten.
wallet_other_way: Välj ett annat sätt
wallet_declined: Din plånbok delade inga uppgifter. Försök igen eller välj ett annat sätt.
wallet_no_number: Din plånbok lämnade inget identitetsnummer från ditt land, så tjänsten kan inte skilja dig från andra med samma namn. Använd din nationella e-legitimation i stället.
wallet_incomplete: Tjänsten behöver ditt namn med latinska bokstäver och ditt fullständiga födelsedatum. Minst en av uppgifterna saknades i svaret från din plånbok. Använd din nationella e-legitimation i stället.
wallet_other_country: Identiteten i din plånbok kommer från ett annat land än det du valde. Välj det land som har utfärdat den.
wallet_revoked: Identiteten i din plånbok är inte längre giltig. Kontakta myndigheten som har utfärdat den, eller använd din nationella e-legitimation.
wallet_unchecked: Vi kunde inte kontrollera att identiteten i din plånbok är giltig. Försök igen senare eller använd din nationella e-legitimation.

identified_as: Du har legitimerat dig som
consent_title: Vill du dela ditt svenska identitetsnummer?
consent_lead: Din e-legitimation är kopplad till ett svenskt personnummer eller samordningsnummer. Tjänsten ber om det numret.
consent_optional: Om du inte delar det fortsätter du utan det.
consent_required: Tjänsten kräver numret. Om du inte delar det kan du inte fortsätta.
consent_accept: Dela numret
consent_decline: Dela inte

number_title: Har du ett svenskt identitetsnummer?
number_lead: Tjänsten ber om numret. Om du anger det skickas uppgifterna om dig i din e-legitimation till ett svenskt register. Om de stämmer överens med registret kopplas numret till din e-legitimation och delas med tjänsten.
number_label: Personnummer eller samordningsnummer (ÅÅÅÅMMDD-NNNN)
number_accept: Koppla och dela numret
number_decline: Fortsätt utan det
not_a_number: Numret är inte giltigt. Kontrollera siffrorna.
number_not_bound: Numret kunde inte kopplas till din e-legitimation. Du har tre försök per dygn.

attribute_title: Hjälp tjänsten att hitta dig
attribute_lead: Tjänsten behöver en uppgift till för att veta vilken av dess användare du är.
attribute_decline: Jag saknar uppgiften

sign_title: Granska och skriv under
sign_lead: Läs det här innan du skriver under.
sign_lead_no_message: Du ska nu skriva under det som tjänsten visade dig.
sign_documents: "Dokument att skriva under: {count}"
sign_accept: Skriv under
sign_decline: Skriv inte under

to_country: "Du skickas vidare till {country}"
to_service: Du skickas tillbaka till tjänsten
hand_over_lead: Tryck på Fortsätt om inget händer.
continue: Fortsätt

bad_request_title: Inloggningen kan inte starta
bad_request_advice: Begäran innehåller ett fel. Kontakta tjänsten du kom från om det händer igen.
no_login_title: Inloggningen är avslutad
no_login_advice: Den är redan klar, eller så har tiden gått ut. Gå tillbaka till tjänsten och börja om. Använd samma webbläsare hela vägen och tillåt kakor.
failed_title: Du kunde inte loggas in
failed_signing_title: Inget har skrivits under
failed_advice: Gå tillbaka till tjänsten och försök igen.
another_person_advice: E-legitimationen tillhör inte den person som tjänsten har angett. Försök igen med den e-legitimation som du använde i tjänsten.
not_identified_advice: Ditt land kunde inte bekräfta vem du är. Försök igen. Om det inte går då heller, kontakta den som har utfärdat din e-legitimation.
not_shared_advice: Uppgifterna som tjänsten behöver delades inte. Börja om och godkänn att de delas när ditt land frågar.
level_advice: Tjänsten kräver en högre tillitsnivå än din e-legitimation eller ditt land erbjuder. Försök med en annan e-legitimation, eller fråga tjänsten om det finns något annat sätt att logga in.
country_advice: Landet kan inte användas för den här inloggningen just nu. Försök igen senare, eller fråga tjänsten om det finns något annat sätt att logga in.
no_match_advice: Du har legitimerat dig, men tjänsten kunde inte avgöra vilken användare du är. Kontakta tjänsten.
number_advice: Tjänsten kräver ett svenskt personnummer eller samordningsnummer, men inget sådant nummer delades. Fråga tjänsten om det finns något annat sätt att logga in.
unavailable_title: Det går inte att logga in just nu
unavailable_advice: Vänta en stund och försök igen.
not_found_title: Sidan finns inte
not_found_advice: För att logga in, börja hos den tjänst du vill använda.
contact_service: "Kontakta {service} om du behöver hjälp med ditt ärende."
contact_operator: "Om felet kvarstår, skriv till {address} och ange referensen."
details: Teknisk information
reference: Referens
