# Model-translated from en.yaml. No native speaker has reviewed it.
site_name: Ārvalstu eID
language: Valoda
accessibility: Piekļūstamības paziņojums
privacy: Kā tiek izmantoti jūsu personas dati
operated_by: "Šo pieteikšanās pakalpojumu uztur: {operator}."
logging_in_to: Jūs piesakāties pakalpojumā
signing_for: Parakstu pieprasa
message_from_service: Ziņojums no pakalpojuma
cancel: Atcelt
return_to_service: Atgriezties pakalpojumā

choose_title: Izvēlieties savu valsti
choose_lead: Izvēlieties valsti, kas izsniegusi jūsu elektroniskās identifikācijas līdzekli (eID).
choose_lead_signing: Lai parakstītu, vispirms apstipriniet savu identitāti. Izvēlieties valsti, kas izsniegusi jūsu eID.
ping: Šī ir savienojuma pārbaude. Pieteikšanās nenotiek.
search: Meklēt valsti
no_match: Meklējumam neatbilst neviena valsts.
last_used: Pēdējoreiz izmantotā
no_countries: Pašlaik nav pieejama neviena valsts.
declined: Šo valsti nevar izmantot šai pieteikšanās reizei.
fell_short: "Izvēlētā valsts ({country}) nevarēja jūs identificēt šim pakalpojumam vajadzīgajā uzticamības līmenī. Mēģiniet ar citu eID vai atgriezieties pakalpojumā."
gave_up: "Jūs atcēlāt identifikāciju izvēlētajā valstī ({country}). Izvēlieties vēlreiz vai atgriezieties pakalpojumā."
pending: "Jūsu identitāte izvēlētajā valstī ({country}) vēl tiek pārbaudīta. Atgriezieties, kad pārbaude būs pabeigta, vai mēģiniet ar citu eID."
level_too_low: Nepiedāvā šim pakalpojumam vajadzīgo uzticamības līmeni
not_served: Nav pieejama šim pakalpojumam
out_of_order: Pašlaik nav pieejama
test_country: Testa valsts

register_in: "Vēl nav eID? Reģistrējieties ({country})"
provider_title: Izvēlieties identitātes nodrošinātāju
provider_lead: "Šie nodrošinātāji izvēlētajā valstī ({country}) var jūs identificēt šim pakalpojumam."
provider_log_in: Pieteikties
provider_register: Reģistrēties
other_country: Izvēlēties citu valsti

method_title: Kā vēlaties apstiprināt savu identitāti?
method_lead: "Izvēlētā valsts ({country}) piedāvā divus veidus. Ja šo pakalpojumu izmantojāt jau agrāk, izvēlieties to pašu veidu, ko toreiz."
method_eid: Nacionālais eID
method_wallet: Eiropas digitālās identitātes maks
wallet_warning: Ja izmantosiet maku, pakalpojums var jūs uzskatīt par jaunu lietotāju un neatrast kontu, ko izmantojat ar nacionālo eID.
wallet_title: Atveriet savu identitātes maku
wallet_lead: Maka lietotne parādīs, kādus datus pakalpojums pieprasa, un tajā jūs pieņemsiet lēmumu. Pēc tam atgriezīsieties šajā pārlūkprogrammā.
wallet_open: Atvērt maku
wallet_same_device: Ja nekas neatveras, sāciet no jauna pakalpojuma vietnē tajā ierīcē, kurā ir jūsu maka lietotne.
wallet_retry: Pārlūkprogramma nesaņēma atbildi no maka. Nospiediet pogu vēlreiz, lai šajā ierīcē atvērtu maka lietotni.
wallet_other_way: Izvēlēties citu veidu
wallet_declined: Jūsu maks nenodeva nekādus datus. Mēģiniet vēlreiz vai izvēlieties citu veidu.
wallet_no_number: Jūsu maks nenodeva personas kodu, tāpēc pakalpojums nevar jūs atšķirt no citām personām ar tādu pašu vārdu un uzvārdu. Tā vietā izmantojiet nacionālo eID.
wallet_incomplete: Pakalpojumam vajadzīgs jūsu vārds un uzvārds latīņu burtiem un pilns dzimšanas datums, bet maks nenodeva visus šos datus. Tā vietā izmantojiet nacionālo eID.
wallet_other_country: Identitāte jūsu makā nav no tās valsts, kuru izvēlējāties. Izvēlieties valsti, kas to izsniegusi.
wallet_revoked: Identitāte jūsu makā vairs nav derīga. Sazinieties ar iestādi, kas to izsniegusi, vai izmantojiet nacionālo eID.
wallet_unchecked: Neizdevās pārbaudīt, vai identitāte jūsu makā ir derīga. Mēģiniet vēlāk vai izmantojiet nacionālo eID.

identified_as: Apstiprinātā identitāte
consent_title: Vai nodot jūsu Zviedrijas identifikācijas numuru?
consent_lead: Jūsu eID ir saistīts ar Zviedrijas personas kodu vai koordinācijas numuru. Pakalpojums lūdz šo numuru.
consent_optional: Ja to nenodosiet, turpināsiet bez tā.
consent_required: Pakalpojumam šis numurs ir obligāts. Ja to nenodosiet, turpināt nevarēsiet.
consent_accept: Nodot numuru
consent_decline: Nenodot

number_title: Vai jums ir Zviedrijas identifikācijas numurs?
number_lead: Pakalpojums lūdz šo numuru. Ja to ievadīsiet, jūsu eID dati tiks nosūtīti Zviedrijas reģistram. Ja dati sakritīs, numurs tiks saistīts ar jūsu eID un nodots pakalpojumam.
number_label: Zviedrijas personas kods vai koordinācijas numurs (GGGGMMDD-NNNN)
number_accept: Saistīt un nodot numuru
number_decline: Turpināt bez numura
not_a_number: Šis numurs nav derīgs. Pārbaudiet ciparus.
number_not_bound: Numuru neizdevās saistīt ar jūsu eID. Jums ir trīs mēģinājumi dienā.

attribute_title: Palīdziet pakalpojumam jūs atrast
attribute_lead: Pakalpojumam vajadzīga vēl viena ziņa par jums, lai atpazītu jūs starp saviem lietotājiem.
attribute_decline: Man tādas nav

sign_title: Pārskatiet un parakstiet
sign_lead: Pirms parakstīšanas izlasiet šo tekstu.
sign_lead_no_message: Jūs parakstīsiet to, ko pakalpojums jums parādīja.
sign_documents: "Parakstāmie dokumenti: {count}"
sign_accept: Parakstīt
sign_decline: Neparakstīt

to_country: "Novirzām jūs uz izvēlēto valsti ({country})"
to_service: Novirzām jūs atpakaļ uz pakalpojumu
hand_over_lead: Ja nekas nenotiek, nospiediet “Turpināt”.
continue: Turpināt

bad_request_title: Pieteikšanos nevar sākt
bad_request_advice: Pieprasījumā ir kļūda. Ja tas atkārtojas, sazinieties ar tā pakalpojuma sniedzēju, no kura nonācāt šeit.
no_login_title: Šī pieteikšanās ir beigusies
no_login_advice: Tā jau ir pabeigta, vai tai atvēlētais laiks ir beidzies. Atgriezieties pakalpojumā un sāciet no jauna. Visu laiku izmantojiet vienu un to pašu pārlūkprogrammu, kurā atļautas sīkdatnes.
failed_title: Pieteikties neizdevās
failed_signing_title: Nekas netika parakstīts
failed_advice: Atgriezieties pakalpojumā un mēģiniet vēlreiz.
another_person_advice: Pakalpojums gaidīja citu personu. Mēģiniet vēlreiz ar to eID, kuru tur izmantojāt.
not_identified_advice: Jūsu valsts nevarēja apstiprināt jūsu identitāti. Mēģiniet vēlreiz. Ja atkal neizdodas, sazinieties ar sava eID izsniedzēju.
not_shared_advice: Pakalpojumam vajadzīgie dati netika nodoti. Sāciet no jauna un piekrītiet to nodošanai, kad jūsu valsts to lūgs.
level_advice: Pakalpojumam vajadzīgs augstāks uzticamības līmenis, nekā piedāvā jūsu eID vai jūsu valsts. Mēģiniet ar citu eID vai jautājiet pakalpojuma sniedzējam par citu pieteikšanās veidu.
country_advice: Šo valsti pašlaik nevar izmantot šai pieteikšanās reizei. Mēģiniet vēlāk vai jautājiet pakalpojuma sniedzējam par citu pieteikšanās veidu.
no_match_advice: Jūsu identitāte ir apstiprināta, bet pakalpojums nevarēja jūs atpazīt starp saviem lietotājiem. Sazinieties ar pakalpojuma sniedzēju.
number_advice: Pakalpojumam vajadzīgs Zviedrijas identifikācijas numurs, bet tas netika nodots. Jautājiet pakalpojuma sniedzējam par citu pieteikšanās veidu.
unavailable_title: Pieteikšanās pašlaik nav pieejama
unavailable_advice: Brīdi uzgaidiet un mēģiniet vēlreiz.
not_found_title: Šādas lapas nav
not_found_advice: Lai pieteiktos, sāciet no pakalpojuma, kuru vēlaties izmantot.
contact_service: "Palīdzību savā lietā varat saņemt šeit: {service}."
contact_operator: "Ja kļūda nepazūd, rakstiet uz adresi {address} un norādiet atsauces kodu."
details: Tehniskā informācija
reference: Atsauces kods
