# Model-translated from en.yaml. No native speaker has reviewed it.
site_name: Zahraniční eID
language: Jazyk
accessibility: Prohlášení o přístupnosti
privacy: Jak se používají vaše osobní údaje
operated_by: "Provozovatel této přihlašovací služby: {operator}."
logging_in_to: Přihlašujete se ke službě
signing_for: O podpis žádá
message_from_service: Zpráva od služby
cancel: Zrušit
return_to_service: Zpět ke službě

choose_title: Vyberte svou zemi
choose_lead: Vyberte zemi, která vydala váš prostředek pro elektronickou identifikaci (eID).
choose_lead_signing: Před podpisem nejprve prokažte svou totožnost. Vyberte zemi, která vydala vaše eID.
ping: Toto je test spojení. Nikdo nebude přihlášen.
search: Vyhledat zemi
no_match: Hledání neodpovídá žádná země.
last_used: Naposledy použito
no_countries: Momentálně není dostupná žádná země.
declined: Tuto zemi nelze pro toto přihlášení použít.
fell_short: "Vybraná země ({country}) nemohla ověřit vaši totožnost na úrovni záruky, kterou tato služba vyžaduje. Zkuste jiné eID nebo se vraťte ke službě."
gave_up: "Ověření ve vybrané zemi ({country}) bylo na váš pokyn zrušeno. Vyberte znovu nebo se vraťte ke službě."
pending: "Ověřování vaší totožnosti ve vybrané zemi ({country}) stále probíhá. Vraťte se po jeho dokončení nebo zkuste jiné eID."
level_too_low: Nenabízí úroveň záruky, kterou tato služba vyžaduje
not_served: Pro tuto službu není k dispozici
out_of_order: Momentálně není k dispozici
test_country: Testovací země

register_in: "Ještě nemáte eID? Zaregistrujte se ({country})"
provider_title: Vyberte poskytovatele identity
provider_lead: "Tito poskytovatelé ve vybrané zemi ({country}) mohou pro tuto službu ověřit vaši totožnost."
provider_log_in: Přihlásit se
provider_register: Zaregistrovat se
other_country: Vybrat jinou zemi

method_title: Jak chcete prokázat svou totožnost?
method_lead: "Vybraná země ({country}) nabízí dva způsoby. Pokud tuto službu nepoužíváte poprvé, zvolte stejný způsob jako dříve."
method_eid: Národní eID
method_wallet: Evropská peněženka digitální identity
wallet_warning: Při použití peněženky vás služba může považovat za nového uživatele a nemusí najít účet, který používáte s národním eID.
wallet_title: Otevřete svou peněženku identity
wallet_lead: Aplikace peněženky ukáže, o které údaje služba žádá, a tam se rozhodnete. Poté se vrátíte do tohoto prohlížeče.
wallet_open: Otevřít peněženku
wallet_same_device: Pokud se nic neotevře, začněte znovu na stránce služby v zařízení, ve kterém máte aplikaci peněženky.
wallet_retry: Prohlížeč nedostal od peněženky odpověď. Dalším stisknutím tlačítka otevřete aplikaci peněženky v tomto zařízení.
wallet_other_way: Zvolit jiný způsob
wallet_declined: Vaše peněženka neposkytla žádné údaje. Zkuste to znovu nebo zvolte jiný způsob.
wallet_no_number: Vaše peněženka neposkytla osobní identifikační číslo, takže vás služba nedokáže odlišit od jiných osob stejného jména. Použijte místo ní národní eID.
wallet_incomplete: Služba potřebuje vaše jméno a příjmení v latince a úplné datum narození, ale peněženka neposkytla všechny tyto údaje. Použijte místo ní národní eID.
wallet_other_country: Identita ve vaší peněžence pochází z jiné než vybrané země. Vyberte zemi, která ji vydala.
wallet_revoked: Identita ve vaší peněžence již není platná. Obraťte se na orgán, který ji vydal, nebo použijte národní eID.
wallet_unchecked: Nepodařilo se ověřit, zda je identita ve vaší peněžence platná. Zkuste to později nebo použijte národní eID.

identified_as: Ověřená totožnost
consent_title: Poskytnout vaše švédské identifikační číslo?
consent_lead: Vaše eID je propojeno se švédským osobním identifikačním číslem nebo koordinačním číslem. Služba o toto číslo žádá.
consent_optional: Pokud ho neposkytnete, budete pokračovat bez něj.
consent_required: Služba toto číslo vyžaduje. Pokud ho neposkytnete, nemůžete pokračovat.
consent_accept: Poskytnout číslo
consent_decline: Neposkytovat

number_title: Máte švédské identifikační číslo?
number_lead: Služba o ně žádá. Pokud ho zadáte, odešlou se vaše údaje z eID do švédského registru. Budou-li se údaje shodovat, číslo se propojí s vaším eID a poskytne se službě.
number_label: Osobní identifikační číslo nebo koordinační číslo (RRRRMMDD-NNNN)
number_accept: Propojit a poskytnout číslo
number_decline: Pokračovat bez čísla
not_a_number: Toto číslo není platné. Zkontrolujte číslice.
number_not_bound: Číslo se nepodařilo propojit s vaším eID. Máte tři pokusy denně.

attribute_title: Pomozte službě, aby vás našla
attribute_lead: Služba potřebuje ještě jeden údaj, aby vás rozpoznala mezi svými uživateli.
attribute_decline: Tento údaj nemám

sign_title: Zkontrolujte a podepište
sign_lead: Před podpisem si přečtěte tento text.
sign_lead_no_message: Chystáte se podepsat to, co vám služba zobrazila.
sign_documents: "Dokumenty k podpisu: {count}"
sign_accept: Podepsat
sign_decline: Nepodepisovat

to_country: "Přesměrováváme vás do vybrané země ({country})"
to_service: Přesměrováváme vás zpět ke službě
hand_over_lead: Pokud se nic neděje, stiskněte Pokračovat.
continue: Pokračovat

bad_request_title: Přihlášení nelze zahájit
bad_request_advice: V požadavku je chyba. Pokud se to bude opakovat, obraťte se na službu, ze které přicházíte.
no_login_title: Toto přihlašování skončilo
no_login_advice: Bylo již dokončeno, nebo vypršel časový limit. Vraťte se ke službě a začněte znovu. Po celou dobu používejte stejný prohlížeč s povolenými soubory cookie.
failed_title: Přihlášení se nezdařilo
failed_signing_title: Nic nebylo podepsáno
failed_advice: Vraťte se ke službě a zkuste to znovu.
another_person_advice: Služba očekávala jinou osobu. Zkuste to znovu se stejným eID jako předtím v této službě.
not_identified_advice: Vaše země nemohla potvrdit vaši totožnost. Zkuste to znovu. Pokud se to opět nezdaří, obraťte se na vydavatele svého eID.
not_shared_advice: Údaje, které služba potřebuje, nebyly poskytnuty. Začněte znovu, a až vás vaše země požádá, udělte souhlas s jejich poskytnutím.
level_advice: Služba vyžaduje vyšší úroveň záruky, než nabízí vaše eID nebo vaše země. Zkuste jiné eID nebo požádejte službu o jiný způsob přihlášení.
country_advice: Tuto zemi nyní nelze pro toto přihlášení použít. Zkuste to později nebo požádejte službu o jiný způsob přihlášení.
no_match_advice: Vaše totožnost byla ověřena, ale služba vás nedokázala rozpoznat mezi svými uživateli. Obraťte se na službu.
number_advice: Služba vyžaduje švédské identifikační číslo, ale žádné nebylo poskytnuto. Požádejte službu o jiný způsob přihlášení.
unavailable_title: Přihlášení není momentálně dostupné
unavailable_advice: Chvíli počkejte a zkuste to znovu.
not_found_title: Tato stránka neexistuje
not_found_advice: Chcete-li se přihlásit, začněte u služby, kterou chcete použít.
contact_service: "Pomoc se svou záležitostí získáte zde: {service}."
contact_operator: "Pokud chyba přetrvává, napište na adresu {address} a uveďte referenční kód."
details: Technické podrobnosti
reference: Referenční kód
